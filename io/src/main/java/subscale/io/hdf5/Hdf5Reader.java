package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Reads a file that {@link Hdf5Writer} wrote. Nothing is collective: any rank opens the file and reads the boxes it
 * wants. Paths are those of {@link Hdf5Layout}, and the root group is the empty path. Whatever is wrong with the file
 * is a {@link StorageException}.
 */
public final class Hdf5Reader implements AutoCloseable {
    private static final long SIGNATURE = 0x894844460d0a1a0aL;

    private final Path file;
    private final FileChannel channel;
    private final Group root;

    private Hdf5Reader(Path file, FileChannel channel) throws IOException {
        this.file = file;
        this.channel = channel;
        requireWhole();
        this.root = parse(() -> new HdfFile(channel));
    }

    /** Opens a file of the given format, of that version or an older one. */
    public static Hdf5Reader open(Path file, FileFormat format) {
        try {
            FileChannel channel = FileChannel.open(file);
            try {
                var reader = new Hdf5Reader(file, channel);
                reader.requireFormat(format);
                return reader;
            } catch (IOException | RuntimeException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
    }

    public Path file() {
        return file;
    }

    public long formatVersion() {
        return longAttribute(FileFormat.VERSION_KEY);
    }

    /** The names of the groups in a group, sorted. */
    public List<String> groups(String group) {
        return children(group, Group.class);
    }

    /** The names of the datasets in a group, sorted. */
    public List<String> datasets(String group) {
        return children(group, Dataset.class);
    }

    /** The attributes of a group, sorted by name; each is a Long, a Double, a String or a String[]. */
    public Map<String, Object> attributes(String group) {
        return parse(() -> {
            Map<String, Object> values = new TreeMap<>();
            for (Attribute attribute : node(group, Group.class).getAttributes().values()) {
                values.put(attribute.getName(), attribute.getData());
            }
            return values;
        });
    }

    public long longAttribute(String path) {
        return attribute(path, Long.class);
    }

    public double doubleAttribute(String path) {
        return attribute(path, Double.class);
    }

    public String textAttribute(String path) {
        return attribute(path, String.class);
    }

    public List<String> textListAttribute(String path) {
        return List.of(attribute(path, String[].class));
    }

    public long[] shape(String dataset) {
        return parse(() -> node(dataset, Dataset.class).getDimensionsAsLong());
    }

    /** All values of a dataset of doubles, in row-major order. */
    public double[] doubles(String dataset) {
        long[] shape = shape(dataset);
        double[] values = new double[Math.toIntExact(StoredArray.product(shape))];
        read(dataset, new long[shape.length], shape, values);
        return values;
    }

    public double[][] matrix(String dataset) {
        long[] shape = shape(dataset);
        if (shape.length != 2) {
            throw StorageException.reading(file, dataset + " is not a matrix");
        }
        double[] values = doubles(dataset);
        int width = Math.toIntExact(shape[1]);
        double[][] rows = new double[Math.toIntExact(shape[0])][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * width, (i + 1) * width));
        return rows;
    }

    public long[] longs(String dataset) {
        return StoredArray.product(shape(dataset)) == 0 ? new long[0] : data(dataset, long[].class);
    }

    public String text(String dataset) {
        String text = data(dataset, String.class);
        // A copy by h5py keeps the bytes, but calls them ASCII.
        return parse(() -> text.contains("\uFFFD")
                        && node(dataset, Dataset.class) instanceof ContiguousDataset stored
                        && !stored.isVariableLength()
                ? UTF_8.decode(stored.getBuffer()).toString().replace("\0", "")
                : text);
    }

    /**
     * Fills {@code values} with a box of a dataset of doubles. Our own arrays are read by position, which is many times
     * faster than through jhdf; those that another program has compressed are not.
     */
    public void read(String dataset, long[] offset, long[] count, double[] values) {
        Optional<StoredArray> region = parse(() -> region(dataset));
        try {
            if (region.isPresent()) {
                region.get().read(channel, offset, count, values);
            } else if (values.length > 0) {
                int[] extent = Arrays.stream(count).mapToInt(Math::toIntExact).toArray();
                parse(() -> flatten(node(dataset, Dataset.class).getData(offset, extent), values, 0));
            }
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
    }

    /** Returns the position after the last value copied. */
    private static int flatten(Object nested, double[] values, int from) {
        if (nested instanceof double[] row) {
            System.arraycopy(row, 0, values, from, row.length);
            return from + row.length;
        }
        int next = from;
        for (Object inner : (Object[]) nested) {
            next = flatten(inner, values, next);
        }
        return next;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
    }

    /** Reads through jhdf return wrong numbers from a cut file, so its length is checked first. */
    private void requireWhole() throws IOException {
        ByteBuffer start = ByteBuffer.allocate(Long.BYTES);
        if (channel.read(start, 0) < Long.BYTES || start.getLong(0) != SIGNATURE) {
            throw StorageException.reading(file, "it is not an HDF5 file");
        }
        long expected = parse(() -> Superblock.readSuperblock(channel, 0).getEndOfFileAddress());
        if (channel.size() < expected) {
            throw StorageException.reading(file, "it is truncated to " + channel.size() + " of " + expected + " bytes");
        }
    }

    private void requireFormat(FileFormat format) {
        Object name = attributes("").get(FileFormat.NAME_KEY);
        if (!format.name().equals(name)) {
            String found = name == null ? "it has no format attribute" : "its format is \"" + name + "\"";
            throw StorageException.reading(file, "expected \"" + format.name() + "\", but " + found);
        }
        if (formatVersion() > format.version()) {
            throw StorageException.reading(
                    file,
                    "it has format version " + formatVersion() + " and this program reads up to " + format.version()
                            + "; use a newer Subscale");
        }
    }

    private Optional<StoredArray> region(String path) {
        Dataset dataset = node(path, Dataset.class);
        if (dataset.getJavaType() != double.class || dataset.getDimensionsAsLong().length == 0) {
            throw StorageException.reading(file, path + " is not an array of 64-bit floats");
        }
        return dataset instanceof ContiguousDataset plain
                        && plain.getDataType() instanceof OrderedDataType type
                        && ByteOrder.LITTLE_ENDIAN.equals(type.getByteOrder())
                ? Optional.of(new StoredArray(path, plain.getDataAddress(), plain.getDimensionsAsLong()))
                : Optional.empty();
    }

    private List<String> children(String group, Class<? extends Node> kind) {
        return parse(() -> node(group, Group.class).getChildren().values().stream()
                .filter(kind::isInstance)
                .map(Node::getName)
                .sorted()
                .toList());
    }

    private <T> T attribute(String path, Class<T> type) {
        String group = path.substring(0, Math.max(0, path.lastIndexOf('/')));
        Object value = attributes(group).get(Hdf5Layout.lastName(path));
        if (value == null) {
            throw StorageException.reading(file, "it has no attribute " + path);
        }
        return as(type, value, path);
    }

    private <T> T data(String path, Class<T> type) {
        return as(type, parse(() -> node(path, Dataset.class).getData()), path);
    }

    private <T extends Node> T node(String path, Class<T> kind) {
        Node node = root;
        for (String name : path.isEmpty() ? new String[0] : path.split("/", -1)) {
            node = as(Group.class, node, path).getChildren().get(name);
            if (node == null) {
                throw StorageException.reading(file, "it has no " + path);
            }
        }
        return as(kind, node, path);
    }

    private <T> T as(Class<T> type, Object value, String path) {
        if (!type.isInstance(value)) {
            throw StorageException.reading(file, path + " is not a " + type.getSimpleName());
        }
        return type.cast(value);
    }

    /** Parsing is lazy in jhdf, and damage surfaces as all kinds of unchecked exception. */
    private <T> T parse(Supplier<T> step) {
        try {
            return step.get();
        } catch (StorageException e) {
            throw e;
        } catch (RuntimeException e) {
            throw StorageException.reading(file, new IOException("its structure is damaged (" + e + ")", e));
        }
    }
}
