package subscale.simulation.observe;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import subscale.io.hdf5.StorageException;
import subscale.io.output.History;

/** An observer that writes a row per step. The file is opened at the first row, after a resumed run has rewound it. */
abstract class RowFile implements Observer {
    private final Supplier<Path> file;
    private @Nullable History history;

    RowFile(Supplier<Path> file) {
        this.file = file;
    }

    /** Called by one rank, with the same columns in the same order each time. */
    final void append(long step, Map<String, Double> row) {
        if (history == null) {
            List<String> columns = List.copyOf(row.keySet());
            Path path = file.get();
            history = step > 0 && Files.exists(path) ? History.extend(path, columns) : History.create(path, columns);
        }
        history.keepAt(file.get());
        history.append(row.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** The rows up to a checkpoint must outlast a crash of the machine, as the checkpoint does. */
    @Override
    public final void save(Map<String, double[]> parts) {
        if (history != null) {
            try {
                history.keepAt(file.get());
            } catch (StorageException ignored) {
                // Appending a row reports this, and the run then ends with the checkpoint that is being written.
            }
            history.force();
        }
    }

    @Override
    public final void close() {
        if (history != null) {
            history.close();
        }
    }
}
