package subscale.io.output;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import subscale.io.hdf5.FileFormat;
import subscale.io.hdf5.Hdf5Layout;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.hdf5.Hdf5Writer;
import subscale.io.hdf5.StorageException;

/**
 * The content of {@code statistics.h5}. The maps are kept sorted by name.
 *
 * @param main its columns are the datasets at the root
 * @param tables a group each
 * @param scalars attributes of the root
 */
public record StatisticsFile(Table main, Map<String, Table> tables, Map<String, Double> scalars) {
    public static final FileFormat FORMAT = new FileFormat("subscale-statistics", 1);

    /** HDF5 lists datasets by name, so this attribute keeps the order of a table. */
    private static final String COLUMNS = "columns";

    /** HDF5 guards its structure and attributes, but not the numbers of a dataset. Release 0.1.0 wrote none. */
    private static final String CHECKSUM = "checksum";

    /** The first of these among a table's columns is its dimension. */
    private static final Set<String> ABSCISSAE = Set.of("x", "y", "z", "y_plus", "r", "k", "time", "distance");

    /** The dimension of any other table. */
    private static final String ROW = "row";

    public StatisticsFile {
        tables.keySet().forEach(Hdf5Layout::requireName);
        scalars.keySet().forEach(Hdf5Layout::requireName);
        tables = Collections.unmodifiableMap(new TreeMap<>(tables));
        scalars = Collections.unmodifiableMap(new TreeMap<>(scalars));
    }

    public static StatisticsFile read(Path file) {
        try (Hdf5Reader reader = Hdf5Reader.open(file, FORMAT)) {
            Map<String, Table> tables = new TreeMap<>();
            for (String group : reader.groups("")) {
                tables.put(group, readTable(reader, group + "/"));
            }
            Map<String, Double> scalars = new TreeMap<>();
            reader.attributes("").forEach((name, value) -> {
                if (value instanceof Double scalar) {
                    scalars.put(name, scalar);
                }
            });
            return new StatisticsFile(readTable(reader, ""), tables, scalars);
        } catch (IllegalArgumentException e) {
            throw StorageException.reading(file, e);
        }
    }

    /** Whether {@link #read} can tell if the file's numbers are damaged. */
    public static boolean hasChecksums(Path file) {
        try (Hdf5Reader reader = Hdf5Reader.open(file, FORMAT)) {
            return reader.attributes("").containsKey(CHECKSUM);
        }
    }

    /** Replaces the file atomically. Called by one rank. */
    public void write(Path file) {
        var layout = new Hdf5Layout(FORMAT);
        declare(layout, "", main);
        tables.forEach((name, table) -> declare(layout, name + "/", table));
        scalars.forEach((name, value) -> layout.attribute(name, value.doubleValue()));
        Hdf5Writer.writeSmall(file, layout);
    }

    /** Adds a table to a file, under a prefix that is empty or ends in a slash. */
    public static void declare(Hdf5Layout layout, String prefix, Table table) {
        if (Hdf5Layout.fitsAttribute(table.names())) {
            layout.attribute(prefix + COLUMNS, table.names());
        }
        layout.attribute(prefix + CHECKSUM, checksum(table));
        table.names().forEach(name -> layout.dataset(prefix + name, table.column(name)));
        // Without the attribute, a dimension of its own would be read as one more column.
        boolean hasRoom =
                Hdf5Layout.fitsAttribute(table.names()) && !table.names().contains(ROW);
        String axis = table.names().stream()
                .filter(ABSCISSAE::contains)
                .findFirst()
                .orElse(hasRoom ? ROW : table.names().get(0));
        if (table.names().contains(axis)) {
            layout.coordinate(prefix + axis);
        } else {
            layout.dimension(prefix + axis, table.rows());
        }
        table.names()
                .forEach(name -> layout.describe(
                        prefix + name,
                        Glossary.ofColumn(name, table.names()),
                        name.equals(axis) ? List.of() : List.of(prefix + axis)));
    }

    public static Table readTable(Hdf5Reader reader, String prefix) {
        String group = prefix.replaceFirst("/$", "");
        Map<String, Object> attributes = reader.attributes(group);
        List<String> names =
                attributes.containsKey(COLUMNS) ? reader.textListAttribute(prefix + COLUMNS) : reader.datasets(group);
        Table table = Table.of(
                names, names.stream().map(name -> reader.doubles(prefix + name)).toArray(double[][]::new));
        if (attributes.get(CHECKSUM) instanceof Long stored && stored != checksum(table)) {
            throw StorageException.reading(
                    reader.file(), "it is damaged: the numbers in /" + group + " do not match their checksum");
        }
        return table;
    }

    /** The CRC-32 of the columns in the order of their names, as little-endian doubles. */
    private static long checksum(Table table) {
        CRC32 crc = new CRC32();
        ByteBuffer bytes = ByteBuffer.allocate(table.rows() * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        table.names().stream().sorted().forEach(name -> {
            bytes.asDoubleBuffer().put(table.column(name));
            crc.update(bytes.array());
        });
        return crc.getValue();
    }
}
