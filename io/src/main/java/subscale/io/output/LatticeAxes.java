package subscale.io.output;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import subscale.core.space.Index;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Writer;

/**
 * The dimensions and the coordinates of a patch in a file of fields. Each coordinate is stored along only those
 * directions in which it varies, so that it takes much room only on a patch that is curved in all three.
 *
 * @param taken the names of the file's arrays. An unknown may be called k, and the dimension then gives way.
 */
record LatticeAxes(int patch, Lattice lattice, Set<String> taken) {
    static final List<String> COORDINATES = List.of("x", "y", "z");
    private static final List<String> INDICES = List.of("i", "j", "k");

    /** Declares the patch's arrays, and the time if they have one. */
    void declare(Hdf5Layout layout, List<Quantity> quantities, OptionalDouble time) {
        for (int d = 0; d < 3; d++) {
            layout.reserve(coordinate(d), along(d, lattice.size()));
            if (d < lattice.curved()) {
                layout.dimension(dimension(d), lattice.size().get(d));
            } else {
                layout.coordinate(coordinate(d));
            }
        }
        for (int d = 0; d < 3; d++) {
            List<String> dimensions = d < lattice.curved()
                    ? directions(d).mapToObj(this::dimension).toList()
                    : List.of();
            layout.describe(coordinate(d), COORDINATES.get(d), dimensions);
        }
        List<String> further = new ArrayList<>(COORDINATES.subList(0, lattice.curved()));
        time.ifPresent(value -> {
            layout.dataset(path("time"), value).describe(path("time"), "time", List.of());
            further.add(free("time"));
        });
        if (quantities.stream().anyMatch(quantity -> quantity.components() > 1)) {
            layout.dimension(path("component"), COORDINATES)
                    .describe(path("component"), "component of a vector", List.of());
        }
        for (Quantity quantity : quantities) {
            String dataset = quantity.dataset(patch);
            List<String> dimensions = List.of(dimension(2), dimension(1), dimension(0), path("component"));
            long[] shape = quantity.shape(lattice);
            layout.reserve(dataset, shape).describe(dataset, quantity.meaning(), dimensions.subList(0, shape.length));
            if (!further.isEmpty()) {
                layout.attribute(dataset + "/coordinates", String.join(" ", further));
            }
        }
    }

    /** Writes a box's share of the coordinates: those of its points that come first in the other directions. */
    void write(Hdf5Writer writer, Index offset, Index count) {
        for (int from = 0, to; from < 3; from = to) {
            int first = from;
            int end = Math.max(from + 1, lattice.curved());
            IntPredicate varies = d -> d >= first && d < end;
            if (IntStream.range(0, 3).allMatch(d -> varies.test(d) || (offset.get(d) == 0 && count.get(d) > 0))) {
                Index extent = Index.of(d -> varies.test(d) ? count.get(d) : 1);
                double[][] values = new double[end - first][Math.toIntExact(extent.volume())];
                extent.forEach(at -> {
                    double[] x = lattice.position().apply(offset.plus(at));
                    for (int d = first; d < end; d++) {
                        values[d - first][(int) extent.flatten(at)] = x[d];
                    }
                });
                for (int d = first; d < end; d++) {
                    writer.write(coordinate(d), along(d, offset), along(d, count), values[d - first]);
                }
            }
            to = end;
        }
    }

    /** The directions in which a coordinate varies, slowest first. */
    private IntStream directions(int coordinate) {
        return IntStream.of(2, 1, 0).filter(d -> d == coordinate || Math.max(d, coordinate) < lattice.curved());
    }

    private long[] along(int coordinate, Index index) {
        return directions(coordinate).mapToLong(index::get).toArray();
    }

    private String coordinate(int direction) {
        return path(COORDINATES.get(direction));
    }

    private String dimension(int direction) {
        return direction < lattice.curved() ? path(INDICES.get(direction)) : coordinate(direction);
    }

    private String path(String name) {
        return Quantity.group(patch) + "/" + free(name);
    }

    private String free(String name) {
        return taken.contains(name) ? free(name + "_") : name;
    }
}
