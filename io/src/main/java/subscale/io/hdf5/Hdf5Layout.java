package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import subscale.io.hdf5.Hdf5Object.Filling;

/**
 * Declares what a file holds: attributes, small datasets with their values, large datasets that the ranks fill later,
 * and the names of their dimensions. A path such as {@code patch_0/velocity} is a name after its groups, which are made
 * as needed. An attribute belongs to a group, or to a dataset that has been declared. Values are copied.
 */
public final class Hdf5Layout {
    /** The format allows an attribute 64 kB. Other programs need some of that when they copy it. */
    private static final int MAX_ATTRIBUTE_BYTES = 25_000;

    private static final int MAX_NAME_BYTES = 255;
    private static final int MAX_DIMENSIONS = 32;

    private final Hdf5Object root = Hdf5Object.group("");

    public Hdf5Layout(FileFormat format) {
        attribute(FileFormat.NAME_KEY, format.name());
        attribute(FileFormat.VERSION_KEY, (long) format.version());
    }

    public Hdf5Layout attribute(String path, long value) {
        return putAttribute(path, Hdf5Value.of(new long[] {value}));
    }

    public Hdf5Layout attribute(String path, double value) {
        return putAttribute(path, Hdf5Value.of(new double[] {value}));
    }

    public Hdf5Layout attribute(String path, String value) {
        requireShortText(path, List.of(value));
        return putAttribute(path, Hdf5Value.of(List.of(value)));
    }

    /** Adds a list of at least one text. */
    public Hdf5Layout attribute(String path, List<String> values) {
        if (values.isEmpty()) {
            throw new IllegalArgumentException("The attribute " + path + " is an empty list");
        }
        requireShortText(path, values);
        return putAttribute(path, Hdf5Value.of(values, values.size()));
    }

    public Hdf5Layout dataset(String path, double value) {
        add(path, Hdf5Value.of(new double[] {value}), Filling.WITH_STRUCTURE);
        return this;
    }

    public Hdf5Layout dataset(String path, double[] values) {
        add(path, Hdf5Value.of(values, values.length), Filling.WITH_STRUCTURE);
        return this;
    }

    public Hdf5Layout dataset(String path, double[][] rows) {
        int width = rows.length == 0 ? 0 : rows[0].length;
        if (Arrays.stream(rows).anyMatch(row -> row.length != width)) {
            throw new IllegalArgumentException("The rows of " + path + " differ in length");
        }
        double[] values = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
        add(path, Hdf5Value.of(values, rows.length, width), Filling.WITH_STRUCTURE);
        return this;
    }

    public Hdf5Layout dataset(String path, long[] values) {
        add(path, Hdf5Value.of(values, values.length), Filling.WITH_STRUCTURE);
        return this;
    }

    /** Adds text of any length. */
    public Hdf5Layout dataset(String path, String text) {
        requireNoNul(path, text);
        add(path, Hdf5Value.of(List.of(text)), Filling.WITH_STRUCTURE);
        return this;
    }

    /** Reserves a row-major array of doubles, to be filled by {@link Hdf5Writer#write}. */
    public Hdf5Layout reserve(String path, long... shape) {
        if (shape.length == 0
                || shape.length > MAX_DIMENSIONS
                || Arrays.stream(shape).anyMatch(n -> n < 0)) {
            throw new IllegalArgumentException(path + " cannot have the shape " + Arrays.toString(shape));
        }
        add(path, new Hdf5Value(Hdf5Value.DOUBLE, shape.clone(), new byte[0]), Filling.BY_RANKS);
        return this;
    }

    /** Adds a dimension that has no coordinate. */
    public Hdf5Layout dimension(String path, long length) {
        add(path, new Hdf5Value(Hdf5Value.DOUBLE, new long[] {length}, new byte[0]), Filling.NEVER);
        // By these words netCDF knows a dimension that has no coordinate.
        return asScale(
                path, String.format(Locale.ROOT, "This is a netCDF dimension but not a netCDF variable.%10d", length));
    }

    /** Adds a dimension whose entries have names, of up to eight bytes. */
    public Hdf5Layout dimension(String path, List<String> labels) {
        if (labels.stream().anyMatch(label -> label.getBytes(UTF_8).length > Hdf5Structure.SLOT_BYTES)) {
            throw new IllegalArgumentException("A label of " + path + " is too long");
        }
        add(path, new Hdf5Value(Hdf5Value.LABEL, new long[] {labels.size()}, new byte[0]), Filling.WITH_STRUCTURE)
                .labels
                .addAll(labels);
        return coordinate(path);
    }

    /** Makes a dataset of one dimension the coordinate of a dimension with its name. */
    public Hdf5Layout coordinate(String path) {
        return asScale(path, lastName(path));
    }

    private Hdf5Layout asScale(String path, String name) {
        return putAttribute(path + "/CLASS", Hdf5Value.ascii("DIMENSION_SCALE"))
                .putAttribute(path + "/NAME", Hdf5Value.ascii(name));
    }

    /**
     * Says in words what a dataset holds, and gives the paths of its dimensions unless it is a coordinate or a single
     * value. Each is in the dataset's own group or in one above it.
     */
    public Hdf5Layout describe(String path, String meaning, List<String> dimensions) {
        Hdf5Object dataset = existing(path);
        long[] lengths = dimensions.stream()
                .flatMapToLong(
                        name -> Arrays.stream(existing(name).value.orElseThrow().shape()))
                .toArray();
        if (!dimensions.isEmpty()
                && !Arrays.equals(lengths, dataset.value.orElseThrow().shape())) {
            throw new IllegalArgumentException(path + " does not have the shape of " + dimensions);
        }
        dimensions.stream().map(this::existing).forEach(scale -> {
            dataset.scales.add(scale);
            scale.users.add(dataset);
        });
        return attribute(path + "/long_name", meaning);
    }

    /** Writes all but the values of the large datasets, gives the file its full length, and says where they go. */
    List<StoredArray> writeTo(FileChannel channel) throws IOException {
        return new Hdf5Structure(root).writeTo(channel);
    }

    private Hdf5Layout putAttribute(String path, Hdf5Value value) {
        if (ownerOf(path).attributes.putIfAbsent(lastName(path), value) != null) {
            throw new IllegalArgumentException("The attribute " + path + " is declared twice");
        }
        return this;
    }

    private Hdf5Object add(String path, Hdf5Value value, Filling filling) {
        Hdf5Object group = ownerOf(path);
        requireGroup(group, path);
        Hdf5Object dataset = new Hdf5Object(path, Optional.of(value), filling);
        if (group.children.putIfAbsent(lastName(path), dataset) != null) {
            throw new IllegalArgumentException(path + " is declared twice");
        }
        return dataset;
    }

    private Hdf5Object existing(String path) {
        return Objects.requireNonNull(ownerOf(path).children.get(lastName(path)), path);
    }

    private Hdf5Object ownerOf(String path) {
        String[] names = path.split("/", -1);
        Arrays.stream(names).forEach(Hdf5Layout::requireName);
        Hdf5Object owner = root;
        for (int i = 0; i < names.length - 1; i++) {
            requireGroup(owner, path);
            owner = owner.children.computeIfAbsent(names[i], Hdf5Object::group);
        }
        return owner;
    }

    private static void requireGroup(Hdf5Object object, String path) {
        if (object.value.isPresent()) {
            throw new IllegalArgumentException(object.path + " in " + path + " is a dataset, not a group");
        }
    }

    /** Refuses what cannot be the name of one group, dataset or attribute. */
    public static void requireName(String name) {
        if (name.isBlank()
                || ".".equals(name)
                || name.chars().anyMatch(c -> c == '/' || Character.isISOControl(c))
                || name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
            throw new IllegalArgumentException("\"" + name + "\" cannot be a name in an HDF5 file");
        }
    }

    static String lastName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** Whether a list fits in an attribute, where every entry is padded to the longest. */
    public static boolean fitsAttribute(List<String> texts) {
        return texts.stream()
                .allMatch(text -> (text.getBytes(UTF_8).length + 1L) * texts.size() <= MAX_ATTRIBUTE_BYTES);
    }

    private static void requireShortText(String path, List<String> texts) {
        texts.forEach(text -> requireNoNul(path, text));
        if (!fitsAttribute(texts)) {
            throw new IllegalArgumentException(
                    "The attribute " + path + " exceeds " + MAX_ATTRIBUTE_BYTES + " bytes; store it as a dataset");
        }
    }

    private static void requireNoNul(String path, String text) {
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("The text of " + path + " holds a NUL character, which would end it");
        }
    }
}
