package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.Superblock;
import io.jhdf.WritableGroupImpl;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Node;
import io.jhdf.api.WritableGroup;
import io.jhdf.storage.HdfFileChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Declares what a file holds: attributes, small datasets with their values, and large datasets that the ranks fill
 * later. A path such as {@code patch_0/velocity} is a name after its groups, which are made as needed; attributes
 * belong to groups. Values are copied.
 */
public final class Hdf5Layout {
    /** An attribute past 64 kB corrupts the file, and jhdf may pad text to twice its length. */
    private static final int MAX_ATTRIBUTE_BYTES = 25_000;

    private static final int MAX_NAME_BYTES = 255;
    private static final int MAX_DIMENSIONS = 32;

    private final WritableGroup root = new WritableGroupImpl(null, "/");
    private final Map<ReservedDataset, ByteBuffer> small = new LinkedHashMap<>();
    private final Map<String, ReservedDataset> large = new LinkedHashMap<>();

    public Hdf5Layout(FileFormat format) {
        attribute(FileFormat.NAME_KEY, format.name());
        attribute(FileFormat.VERSION_KEY, (long) format.version());
    }

    public Hdf5Layout attribute(String path, long value) {
        return putAttribute(path, value);
    }

    public Hdf5Layout attribute(String path, double value) {
        return putAttribute(path, value);
    }

    public Hdf5Layout attribute(String path, String value) {
        requireShortText(path, List.of(value));
        return putAttribute(path, value);
    }

    /** Adds a list of at least one text. */
    public Hdf5Layout attribute(String path, List<String> values) {
        if (values.isEmpty()) {
            throw new IllegalArgumentException("The attribute " + path + " is an empty list");
        }
        requireShortText(path, values);
        return putAttribute(path, values.toArray(String[]::new));
    }

    public Hdf5Layout dataset(String path, double[] values) {
        addSmall(path, double.class, values.length).asDoubleBuffer().put(values);
        return this;
    }

    public Hdf5Layout dataset(String path, double[][] rows) {
        int width = rows.length == 0 ? 0 : rows[0].length;
        if (Arrays.stream(rows).anyMatch(row -> row.length != width)) {
            throw new IllegalArgumentException("The rows of " + path + " differ in length");
        }
        var values = addSmall(path, double.class, rows.length, width).asDoubleBuffer();
        for (double[] row : rows) {
            values.put(row);
        }
        return this;
    }

    public Hdf5Layout dataset(String path, long[] values) {
        addSmall(path, long.class, values.length).asLongBuffer().put(values);
        return this;
    }

    /** Adds text of any length. */
    public Hdf5Layout dataset(String path, String text) {
        requireNoNul(path, text);
        WritableGroup group = groupOfNewDataset(path);
        var dataset = new ReservedDataset(group, lastName(path), text);
        group.putDataset(lastName(path), dataset);
        small.put(dataset, ByteBuffer.wrap(text.getBytes(UTF_8)));
        return this;
    }

    /** Reserves a row-major array of doubles, to be filled by {@link Hdf5Writer#write}. */
    public Hdf5Layout reserve(String path, long... shape) {
        large.put(path, addReserved(path, double.class, shape));
        return this;
    }

    /** Writes all but the values of the large datasets, gives the file its full length, and says where they go. */
    List<StoredArray> writeTo(FileChannel channel) throws IOException {
        var superblock = new Superblock.SuperblockV2V3();
        long end = root.write(new HdfFileChannel(channel, superblock), WritableHdfFile.ROOT_GROUP_ADDRESS);
        // jhdf pads text beyond its end, which would hide a truncation from the reader's length check.
        channel.truncate(end);
        // One spare byte sets the length without touching the reserved space.
        AtomicFile.writeFully(channel, ByteBuffer.allocate(1), end);
        AtomicFile.writeFully(channel, superblock.toBuffer(end + 1), 0);
        for (var entry : small.entrySet()) {
            AtomicFile.writeFully(
                    channel, entry.getValue().duplicate(), entry.getKey().dataAddress());
        }
        List<StoredArray> regions = new ArrayList<>();
        large.forEach((path, dataset) -> regions.add(new StoredArray(path, dataset.dataAddress(), dataset.shape())));
        return regions;
    }

    private Hdf5Layout putAttribute(String path, Object value) {
        WritableGroup group = groupOf(path);
        if (group.getAttribute(lastName(path)) != null) {
            throw new IllegalArgumentException("The attribute " + path + " is declared twice");
        }
        group.putAttribute(lastName(path), value);
        return this;
    }

    private ByteBuffer addSmall(String path, Class<?> type, long... shape) {
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(StoredArray.product(shape) * Long.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        small.put(addReserved(path, type, shape), bytes);
        return bytes;
    }

    private ReservedDataset addReserved(String path, Class<?> type, long[] shape) {
        if (shape.length == 0
                || shape.length > MAX_DIMENSIONS
                || Arrays.stream(shape).anyMatch(n -> n < 0)) {
            throw new IllegalArgumentException(path + " cannot have the shape " + Arrays.toString(shape));
        }
        WritableGroup group = groupOfNewDataset(path);
        var dataset = new ReservedDataset(group, lastName(path), type, shape);
        group.putDataset(lastName(path), dataset);
        return dataset;
    }

    private WritableGroup groupOfNewDataset(String path) {
        WritableGroup group = groupOf(path);
        if (group.getChild(lastName(path)) != null) {
            throw new IllegalArgumentException(path + " is declared twice");
        }
        return group;
    }

    private WritableGroup groupOf(String path) {
        String[] names = path.split("/", -1);
        for (String name : names) {
            requireName(name);
        }
        WritableGroup group = root;
        for (int i = 0; i < names.length - 1; i++) {
            Node child = group.getChild(names[i]);
            if (child == null) {
                group = group.putGroup(names[i]);
            } else if (child instanceof WritableGroup existing) {
                group = existing;
            } else {
                throw new IllegalArgumentException(names[i] + " in " + path + " is a dataset, not a group");
            }
        }
        return group;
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
