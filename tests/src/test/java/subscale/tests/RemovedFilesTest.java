package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.solve.Phases;
import subscale.io.casefile.Case;
import subscale.io.hdf5.AtomicFile;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.simulation.Registry;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.run.RunOptions;

/** Files that vanish, or are taken, while a run goes on. */
class RemovedFilesTest {
    private static final String CASE = UsersFilesTest.CASE;

    private static final double[] UNBROKEN = new double[7];

    @TempDir
    private Path folder;

    @BeforeAll
    static void runUnbroken(@TempDir Path parent) {
        double[] energy = Run.of(parent, 1, CASE, "time.end=0.6").history("kinetic_energy");
        System.arraycopy(energy, 0, UNBROKEN, 0, UNBROKEN.length);
    }

    /** Runs on three ranks, and does something to the folder between the observers of step 2. */
    private Run disturbed(Consumer<Path> action) {
        Path output = folder.resolve("out");
        List<Function<Case, ObserverPlan>> observers = new ArrayList<>(Registry.BUILT_IN.observers());
        observers.add(
                1,
                input -> new ObserverPlan(
                        Phases.Phase.OUTPUT,
                        run -> List.of(new Observer() {
                            @Override
                            public void afterStep(TimeLevel level) {
                                if (level.state().step() == 2
                                        && run.domain().ranks().isRoot()) {
                                    action.accept(output);
                                }
                            }
                        })));
        return Run.with(
                new Registry(Registry.BUILT_IN.reader(), observers), output, RunOptions.Mode.NEW, 3, CASE, List.of());
    }

    private void assertGoesOn(Path output) {
        Run resumed = Run.resume(output, 1, CASE, "time.end=0.6");
        assertThat(resumed.history("kinetic_energy")).containsExactly(UNBROKEN, within(1e-6));
        assertThat(History.read(output.resolve("probes.csv")).column("step")).containsExactly(0, 1, 2, 3, 4, 5, 6);
        assertThat(resumed.log()).startsWith("Subscale").contains("Resuming");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "fields/coordinates.h5", "checkpoints", "history.csv"})
    void whatCanBeWrittenAgainIs(String removed) throws IOException {
        Run run = disturbed(output -> Folders.remove(output.resolve(removed)));
        RunFolder files = RunFolder.at(run.folder());
        assertThat(run.history("step")).containsExactly(0, 1, 2, 3, 4);
        assertThat(List.of(files.caseFile(), files.coordinates(), files.snapshot(2)))
                .allMatch(Files::exists);
        assertThat(Files.readString(files.fieldIndex()).split("<Time "))
                .hasSize(1 + files.snapshots().size());
        assertGoesOn(run.folder());
    }

    @Test
    void aRunWhoseFolderIsTakenMovesOut() throws IOException {
        assertThatThrownBy(() -> disturbed(output -> {
                    Folders.remove(output.resolve("run.log"));
                    Folders.remove(output.resolve("run.lock"));
                    AtomicFile.writeText(output.resolve("run.log"), "of another job");
                }))
                .hasMessageContainingAll("another job", "out-step-3");
        assertThat(folder.resolve("out/run.log")).hasContent("of another job");
        assertThat(History.read(folder.resolve("out/history.csv")).rows()).isEqualTo(3);
        assertGoesOn(folder.resolve("out-step-3"));
    }

    @Test
    void aRunWhoseHistoryIsReplacedEndsWithACheckpoint() {
        RunFolder files = RunFolder.at(folder.resolve("out"));
        assertThatThrownBy(() -> disturbed(output -> AtomicFile.writeText(files.history(), "my notes")))
                .hasMessageContaining("another file has taken its place");
        assertThat(files.history()).hasContent("my notes");
        assertThat(files.summary()).content().contains("\"failed\"");
        assertThat(files.checkpointSteps()).containsAnyOf(2, 3);
    }

    @Test
    void aFailedWriteEndsWithACheckpointAndASummary() throws IOException {
        assertThatThrownBy(() -> disturbed(output -> {
                    Folders.remove(output.resolve("fields"));
                    AtomicFile.writeText(output.resolve("fields"), "a file");
                }))
                .hasMessageContaining("fields");
        RunFolder files = RunFolder.at(folder.resolve("out"));
        assertThat(files.summary()).content().contains("\"failed\"", "\"steps\": 2");
        assertThat(files.checkpointSteps()).endsWith(2);
        Files.delete(files.fields());
        assertGoesOn(files.path());
    }
}
