package subscale.io.output;

import java.nio.file.Path;
import java.util.List;

/** The tables of one kind in a folder. Their header tells them from the user's. Called by one rank. */
public record NamedTables(Path folder, String prefix, String header) {
    private Path file(String name) {
        return folder.resolve(prefix + name + ".csv");
    }

    public List<Path> files() {
        return RunFolder.tables(folder, prefix, header);
    }

    public void write(String name, Table table) {
        RunFolder.replace(file(name), file -> Csv.startsWith(file, header), table);
    }

    public void remove(String name) {
        RunFolder.remove(file(name), header);
    }
}
