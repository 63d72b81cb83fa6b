package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.space.Selection;
import subscale.io.BadInputException;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.parallel.comm.SerialCommunicator;

/** Checkpoints, resumed runs, and starts from another run. */
class RestartTest {
    private static final String CHANNEL = """
            [constants]
            nu = 0.002
            [mesh]
            box = [[0, 4], [-1, 1], [0, 2]]
            elements = [5, 4, 3]
            degree = 2
            periodic = ["x", "z"]
            stretch = { y = 1.5 }
            [physics]
            viscosity = "nu"
            bulk_velocity = 1
            [boundary.default]
            type = "wall"
            [initial]
            preset = "turbulent-channel"
            [time]
            step = 0.1
            end = 1.2
            [solver]
            tolerance = 1e-11
            [statistics]
            start = 0.5
            every_steps = 2
            [output]
            fields_every = 0.4
            [checkpoint]
            every_steps = 1
            keep = 100
            """;

    @TempDir
    Path folder;

    private static void assertSame(Run resumed, Run unbroken) {
        assertThat(resumed.history("step")).containsExactly(unbroken.history("step"));
        for (String column : List.of("time", "kinetic_energy", "dissipation", "re_tau", "driving_force")) {
            assertThat(resumed.history(column)).as(column).containsExactly(unbroken.history(column), within(1e-8));
        }
        Table expected = Table.readCsv(unbroken.folder().resolve("statistics.csv"));
        Table found = Table.readCsv(resumed.folder().resolve("statistics.csv"));
        for (String column : List.of("u_plus", "v_rms_plus", "uv_plus")) {
            assertThat(found.column(column)).as(column).containsExactly(expected.column(column), within(1e-8));
        }
    }

    /** Leaves a folder as a job does that was killed after a checkpoint, with later output already written. */
    private static void dropCheckpointsAfter(Run run, long step) throws IOException {
        RunFolder files = RunFolder.at(run.folder());
        for (long later : files.checkpointSteps()) {
            if (later > step) {
                Files.delete(files.checkpoint(later));
            }
        }
        Files.writeString(files.history(), "13,1.3", StandardOpenOption.APPEND);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 3, step = 0.1",
        "3, 1, step = 0.1",
        "5, 7, step = 0.1",
        "8, 4, step = 0.1",
        "12, 2, step = 0.1",
        "4, 5, courant = 0.2"
    })
    void resumingOnOtherRanksEqualsTheUnbrokenRun(long step, int ranks, String control) throws IOException {
        String toml = CHANNEL.replace("step = 0.1", control);
        Run broken = Run.of(folder, 2, toml);
        dropCheckpointsAfter(broken, step);
        assertSame(Run.resume(broken.folder(), ranks, toml), Run.of(folder, 1, toml));
    }

    @Test
    void aFinishedRunGoesOnToALaterEnd() {
        Run first = Run.of(folder, 3, CHANNEL, "time.end=0.7", "checkpoint.keep=2");
        Run resumed = Run.resume(first.folder(), 2, CHANNEL, "checkpoint.keep=2");
        assertSame(resumed, Run.of(folder, 1, CHANNEL));
        assertThat(RunFolder.at(first.folder()).checkpointSteps()).containsExactly(11, 12);
        assertThat(resumed.log()).contains("time.end was 0.7");
    }

    @Test
    void aDamagedCheckpointIsNamedAndAnEarlierOneUsed() throws IOException {
        Run run = Run.of(folder, 2, CHANNEL);
        RunFolder files = RunFolder.at(run.folder());
        byte[] bytes = Files.readAllBytes(files.checkpoint(12));
        Files.write(files.checkpoint(12), Arrays.copyOf(bytes, bytes.length / 2));
        Files.write(files.checkpoint(11), new byte[0]);
        Run resumed = Run.resume(run.folder(), 3, CHANNEL);
        assertThat(resumed.log()).contains("step-00000012.h5", "step-00000011.h5", "Resuming from step 10");
        assertSame(resumed, Run.of(folder, 1, CHANNEL));
    }

    @Test
    void noChangedByteChangesWhatIsRead() throws IOException {
        Path file = RunFolder.at(Run.of(folder, 1, CHANNEL, "time.end=0.6").folder())
                .checkpoint(6);
        Selection all = new Selection(0, d -> IntStream.range(0, d == 0 ? 5 : d == 1 ? 6 : 3));
        Checkpoint whole = Checkpoint.open(new SerialCommunicator(), file);
        double[] values = whole.read(Checkpoint.VALUES, all, 4);
        byte[] bytes = Files.readAllBytes(file);
        int refused = 0;
        for (int at = 0; at < bytes.length; at += 41) {
            bytes[at] ^= 0x10;
            Path copy = Files.write(folder.resolve("copy.h5"), bytes);
            bytes[at] ^= 0x10;
            Checkpoint opened;
            try {
                opened = Checkpoint.open(new SerialCommunicator(), copy);
            } catch (StorageException damaged) {
                refused++;
                continue;
            }
            assertThat(opened.header())
                    .usingRecursiveComparison()
                    .withComparatorForType(Double::compare, Double.class)
                    .isEqualTo(whole.header());
            assertThat(opened.read(Checkpoint.VALUES, all, 4)).containsExactly(values);
        }
        assertThat(refused).isGreaterThan(2 * Double.BYTES * values.length / 41);
    }

    @ParameterizedTest
    @CsvSource({"mesh.degree=3, mesh.degree", "constants.nu=0.003, physics.viscosity", "time.end=0.1, time.end"})
    void aChangedProblemIsRefusedAndNothingTouched(String change, String named) throws IOException {
        Run run = Run.of(folder, 1, CHANNEL, "time.end=0.3");
        String before = Files.readString(run.folder().resolve("case.toml"));
        assertThatThrownBy(() -> Run.resume(run.folder(), 2, CHANNEL, change))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(named);
        assertThat(run.folder().resolve("case.toml")).hasContent(before);
    }

    @Test
    void theCaseInTheFolderResumesARunWhoseOwnCaseHasChanged() throws IOException {
        Path run = Run.of(folder, 1, CHANNEL, "time.end=0.7").folder();
        assertThatThrownBy(() -> Run.resume(run, 1, CHANNEL, "constants.nu=0.003"))
                .hasMessageContaining("give the case.toml in the output folder");
        Run resumed = Run.resume(run, 2, Files.readString(run.resolve("case.toml")), "time.end=1.2");
        assertSame(resumed, Run.of(folder, 1, CHANNEL));
    }

    @Test
    void aRunWithoutItsCheckpointsIsNotReplaced() throws IOException {
        Run run = Run.of(folder, 1, CHANNEL, "time.end=0.2");
        dropCheckpointsAfter(run, -1);
        assertThatThrownBy(() -> Run.resume(run.folder(), 1, CHANNEL)).hasMessageContaining("no checkpoint");
        assertThat(Run.resume(folder.resolve("new"), 2, CHANNEL, "time.end=0.2").last("step"))
                .isEqualTo(2);
    }

    /** Never write this file again: it stands for the checkpoints that users have. */
    @Test
    void theFirstFormatStillOpens() throws IOException {
        RunFolder files = RunFolder.at(folder.resolve("old"));
        Files.createDirectories(files.checkpoints());
        Files.copy(Program.ROOT.resolve("tests/src/test/resources/checkpoint-format-1.h5"), files.checkpoint(7));
        Run resumed = Run.resume(files.path(), 3, CHANNEL);
        Run unbroken = Run.of(folder, 1, CHANNEL);
        assertThat(resumed.last("kinetic_energy")).isCloseTo(unbroken.last("kinetic_energy"), within(1e-9));
        for (String result : List.of("samples", "re_tau", "stress_imbalance")) {
            assertThat(resumed.result("statistics", result))
                    .isCloseTo(unbroken.result("statistics", result), within(1e-8));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'[10, 8, 9]', 2, 1, 1e-12",
        "'[5, 4, 3]', 4, 1, 1e-12",
        "'[13, 11, 7]', 3, 2, 1e-3",
        "'[4, 4, 2]', 2, 1, 3e-2"
    })
    void anotherMeshStartsFromTheSameFlow(String elements, int degree, int continuity, double tolerance) {
        Run coarse = Run.of(folder, 2, CHANNEL, "time.end=0.2");
        String from = CHANNEL.replace(
                "preset = \"turbulent-channel\"", "from = \"" + coarse.folder().getFileName() + "\"");
        Run fine = Run.of(
                folder,
                5,
                from,
                "mesh.elements=" + elements,
                "mesh.degree=" + degree,
                "mesh.continuity=" + continuity,
                "time.end=0");
        assertThat(fine.last("kinetic_energy")).isCloseTo(coarse.last("kinetic_energy"), within(tolerance));
    }

    @Test
    void aMissingSourceIsRefusedBeforeAnythingIsWritten() {
        String from = CHANNEL.replace("preset = \"turbulent-channel\"", "from = \"nowhere\"");
        assertThatThrownBy(() -> Run.of(folder, 2, from))
                .hasMessageContaining("initial.from")
                .hasMessageContaining("nowhere");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aStepThatDoesNotConvergeIsRetriedAndTheStepRecovers() {
        Run run = Run.of(folder, 2, CHANNEL, "time.step=1.6", "time.end=4.8", "solver.max_iterations=14");
        assertThat(run.log()).contains("Retrying with half the step");
        assertThat(run.history("time"))
                .contains(new double[] {1.6, 3.2, 4.8}, within(1e-12))
                .isSorted();
        assertThat((Long) run.summary().get("failed_steps")).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"'if(abs(t-0.65) < 0.03, sqrt(-1-t), 0)', not finite", "exp(20*t), blown up"})
    void aFlowThatBlowsUpFailsAndKeepsSoundCheckpoints(String force, String advice) throws IOException {
        Files.writeString(folder.resolve("case.toml"), """
                [mesh]
                box = [[0, 1], [0, 1]]
                elements = [3, 3]
                degree = 2
                periodic = ["x", "y"]
                [physics]
                viscosity = 0.1
                force = ["%s", 0]
                [time]
                step = 0.1
                end = 4
                [checkpoint]
                every_steps = 1
                [output]
                report = false
                """.formatted(force));
        assertThat(new Program(folder).onRanks(2, "run", "case.toml").expect(3).stderr())
                .contains(advice)
                .doesNotContain("\tat ");
        RunFolder files = RunFolder.at(folder.resolve("runs/case"));
        assertThat(files.summary()).content().contains("\"failed\"");
        Checkpoint last = Checkpoint.open(new SerialCommunicator(), files.checkpoint(files.checkpointSteps()[1]));
        assertThat(Arrays.stream(
                        last.read(Checkpoint.VALUES, new Selection(0, d -> IntStream.range(0, d < 2 ? 3 : 1)), 3)))
                .allMatch(Double::isFinite);
    }
}
