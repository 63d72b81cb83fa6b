package subscale.io.hdf5;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A group or a dataset of a file that is being laid out. */
final class Hdf5Object {
    /** When the values of a dataset are stored. */
    enum Filling {
        WITH_STRUCTURE,
        BY_RANKS,
        /** A dimension that has a length and no values. */
        NEVER
    }

    final String path;
    final Map<String, Hdf5Object> children = new LinkedHashMap<>();
    final Map<String, Hdf5Value> attributes = new LinkedHashMap<>();

    /** Empty for a group. */
    final Optional<Hdf5Value> value;

    final Filling filling;

    /** The dimension scale of each of its dimensions, if they are named. */
    final List<Hdf5Object> scales = new ArrayList<>();

    /** The datasets that have it as a dimension scale. */
    final Set<Hdf5Object> users = new LinkedHashSet<>();

    /** Its values, if they are short texts. */
    final List<String> labels = new ArrayList<>();

    Hdf5Object(String path, Optional<Hdf5Value> value, Filling filling) {
        this.path = path;
        this.value = value;
        this.filling = filling;
    }

    static Hdf5Object group(String path) {
        return new Hdf5Object(path, Optional.empty(), Filling.NEVER);
    }

    /** This and all that it holds. */
    Stream<Hdf5Object> all() {
        return Stream.concat(Stream.of(this), children.values().stream().flatMap(Hdf5Object::all));
    }
}
