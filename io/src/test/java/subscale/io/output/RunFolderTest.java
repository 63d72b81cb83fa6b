package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.BadInputException;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class RunFolderTest {
    /** Each with the text by which it is known. */
    private static final Map<String, String> OURS = Map.of(
            "history.csv", "step,time,dt,seconds\n",
            "summary.json", "subscale-summary",
            "statistics.h5", "subscale-statistics",
            "report.html", Signature.PAGE,
            "fields.xdmf", ">fields/coordinates.h5:/patch_0/",
            "fields/coordinates.h5", "subscale-coordinates",
            "fields/step-00000010.h5", "subscale-fields",
            "checkpoints/step-00000010.h5", "subscale-checkpoint");

    private static final List<String> PARTIAL = List.of("summary.json.partial", "fields/step-00000020.h5.partial");
    private static final List<String> THEIRS =
            List.of("notes.txt", "history-old.csv", "fields/mine.h5", "checkpoints/step-00000010.h5.keep");

    @TempDir
    private Path folder;

    private void put(Collection<String> names) throws IOException {
        for (String name : names) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), OURS.getOrDefault(name, name));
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
        for (String name : OURS.keySet()) {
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
        put(OURS.keySet());
        put(PARTIAL);
        Files.writeString(run.log(), "Subscale 0.1.0\nCase       old\n");
        create(folder, true);
        assertThat(files()).isEqualTo(kept).containsAll(THEIRS);
        assertThat(run.log()).isEmptyFile();
        assertThat(Files.readString(run.caseFile())).isEqualTo("title = 'τ'");
    }

    @Test
    void aFolderUnderOneOfOurNamesIsNeitherRemovedNorReplaced() throws IOException {
        List<String> inside = List.of("report.html/mine.txt", "summary.json.partial/mine.txt");
        put(inside);
        put(List.of("history.csv"));
        assertThatThrownBy(() -> Signature.requireReplaceable(folder.resolve("report.html"), Signature.PAGE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("it is a folder");
        create(folder, true);
        assertThat(files()).containsAll(inside).doesNotContain("history.csv");
    }

    @Test
    void aPartialTableIsRemovedOnlyIfTheRunHasItsName() throws IOException {
        List<String> theirs = List.of("lines/mine.csv.partial", "walls/mine.csv.partial");
        put(theirs);
        put(List.of("history.csv", "lines/l.csv.partial"));
        RunFolder.at(folder).writeCase("[lines.l]", Optional.empty());
        create(folder, true);
        assertThat(files()).containsAll(theirs).doesNotContain("lines/l.csv.partial");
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
        put(List.of("checkpoints/step-00000010.h5"));
        ThreadRanks.run(1, ranks -> assertThatThrownBy(() -> Housekeeping.create(ranks, folder, false))
                .hasMessageContaining("Pass --resume"));
    }
}
