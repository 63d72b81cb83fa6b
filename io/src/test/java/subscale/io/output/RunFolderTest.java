package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.BadInputException;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class RunFolderTest {
    private static final List<String> OURS = List.of(
            "history.csv",
            "summary.json",
            "summary.json.partial",
            "statistics.h5",
            "statistics.csv",
            "spectrum.csv",
            "report.html",
            "fields.xdmf",
            "fields/coordinates.h5",
            "fields/step-00000010.h5",
            "fields/step-00000020.h5.partial",
            "checkpoints/step-00000010.h5");
    private static final List<String> THEIRS =
            List.of("notes.txt", "history-old.csv", "fields/mine.h5", "checkpoints/step-00000010.h5.keep");

    @TempDir
    private Path folder;

    private void put(List<String> names) throws IOException {
        for (String name : names) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), name);
        }
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    private static RunFolder create(Path path, boolean overwrite) {
        return Housekeeping.create(new SerialCommunicator(), path, overwrite);
    }

    @Test
    void everyRankRefusesAFolderWithAnyPartOfARun() throws IOException {
        for (String name : OURS) {
            put(List.of(name));
            ThreadRanks.run(3, ranks -> assertThatThrownBy(() -> Housekeeping.create(ranks, folder, false))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("already holds a run (" + name + ")"));
            assertThat(files()).containsExactly(name);
            Files.delete(folder.resolve(name));
        }
    }

    @Test
    void overwritingRemovesOnlyWhatARunWrites() throws IOException {
        put(THEIRS);
        RunFolder run = create(folder, false);
        run.writeCase("title = 'τ'", Optional.empty());
        List<String> kept = files();
        put(OURS);
        Files.writeString(run.log(), "old");
        create(folder, true);
        assertThat(files()).isEqualTo(kept).containsAll(THEIRS);
        assertThat(run.log()).isEmptyFile();
        assertThat(Files.readString(run.caseFile())).isEqualTo("title = 'τ'");
    }

    @Test
    void neverTakesOverAUsersCaseFile() throws IOException {
        put(List.of("case.toml"));
        assertThatThrownBy(() -> create(folder, true)).hasMessageContaining("was not written by a run");
        assertThat(files()).containsExactly("case.toml");
    }

    @Test
    void aRefusedOverwriteLeavesTheRunWhole() throws IOException {
        put(List.of("history.csv", "report.html/mine.txt"));
        assertThatThrownBy(() -> create(folder, true)).hasMessageContaining("it is a folder");
        assertThat(files()).containsExactly("history.csv", "report.html/mine.txt");
    }

    @Test
    void explainsAPlaceThatCannotBeWritten() throws IOException {
        put(List.of("file"));
        for (Path path : List.of(folder.resolve("file"), folder.resolve("file/run"))) {
            assertThatThrownBy(() -> create(path, false))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(path.toString());
        }
        assertThat(create(folder.resolve("new/deep run"), false).log()).exists();
    }

    @Test
    void aRunThatCanGoOnIsOfferedResumingFirst() throws IOException {
        put(List.of("checkpoints/step-00000003.h5"));
        ThreadRanks.run(1, ranks -> assertThatThrownBy(() -> Housekeeping.create(ranks, folder, false))
                .hasMessageContaining("Pass --resume"));
    }
}
