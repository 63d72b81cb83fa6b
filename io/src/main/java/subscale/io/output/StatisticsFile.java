package subscale.io.output;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
        layout.attribute(prefix + COLUMNS, table.names());
        for (String name : table.names()) {
            layout.dataset(prefix + name, table.column(name));
        }
    }

    public static Table readTable(Hdf5Reader reader, String prefix) {
        List<String> names = reader.textListAttribute(prefix + COLUMNS);
        return Table.of(
                names, names.stream().map(name -> reader.doubles(prefix + name)).toArray(double[][]::new));
    }
}
