package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.History;
import subscale.io.output.Table;
import subscale.launcher.ranks.NativeMpi;

/** Every transport on real processes. Those that are not installed are skipped. */
class FabricsTest {
    @TempDir
    private Path folder;

    private Program program;

    @BeforeEach
    void writeTheCase() throws IOException {
        Files.writeString(folder.resolve("case.toml"), ClusterTest.CASE);
        // Tests run side by side, so the ranks do not poll.
        program = new Program(folder).with("JDK_JAVA_OPTIONS", "-Dsubscale.poll=0");
    }

    @ParameterizedTest
    @CsvSource({"MULTICORE, 3", "HYBDEV, 3", "NIODEV, 2", "OPEN_MPI, 2", "OPEN_MPI_THREADS, 4", "MPICH, 2"})
    void itKeepsTheContractUpTo64Megabytes(Fabric fabric, int ranks) {
        Outcome outcome = fabric.act(program, ranks, "long-messages").succeeded();
        assertThat(outcome.stdout()).endsWith("long-messages done on " + ranks + " ranks\n");
        // The notices of two JVMs may interleave, and then leave an empty line.
        assertThat(outcome.stderr()).isBlank();
    }

    /** These two gather the reports of several JVMs, each in its own way. */
    @ParameterizedTest
    @CsvSource({"HYBDEV", "OPEN_MPI_THREADS"})
    void aStallEndsTheJobAndALongPauseDoesNot(Fabric fabric) {
        program.with("JDK_JAVA_OPTIONS", "-Dsubscale.poll=0 -Dsubscale.stall=0.4");
        Outcome outcome = fabric.act(program, 4, "stall").expect(3);
        assertThat(outcome.stdout()).contains("paused");
        assertThat(outcome.stderr().strip())
                .startsWith("No rank has made progress for 0.4 s")
                .contains("Rank 2 waits for rank 3 in a sum at RankProbe.java")
                .contains("Rank 3 waits for rank 1 in an exchange at RankProbe.java")
                .hasLineCount(5);
    }

    @Test
    void aFailureUnderMpirunIsToldOnce() {
        assertThat(Fabric.OPEN_MPI.act(program, 2, "last-refuses").expect(2).stderr())
                .isEqualToIgnoringNewLines("no such key\nReported by rank 1.");
    }

    @Test
    void aRunUnderMpirunStopsOnASignalAndEqualsOneRank() {
        Path history = folder.resolve("runs/case/history.csv");
        Program signalled = program.meanwhile(job -> {
            Program.await(
                    job,
                    () -> history.toFile().length() > 0
                            && Table.readCsv(history).rows() > 3);
            new Program(folder).tool("sh", "-c", "kill -USR1 " + job.pid());
        });
        Outcome outcome = Fabric.OPEN_MPI_THREADS
                .start(signalled, 4)
                .script("subscale", "run", "case.toml", "--threads=2", "--set=time.end=1e6")
                .expect(75);
        assertThat(outcome.stdout()).containsOnlyOnce("Open MPI").contains("libmpi", "4 ranks");
        assertThat(outcome.stderr()).containsOnlyOnce("Stopped at step");
        assertThat(folder.resolve("runs/case/checkpoints")).isDirectoryContaining("glob:**.h5");
        assertThat(Arrays.copyOf(History.read(history).column("kinetic_energy"), 4))
                .containsExactly(Run.of(folder, 1, ClusterTest.CASE).history("kinetic_energy"), within(1e-8));
    }

    @Test
    void aTaskThatFindsItselfAloneWritesNothing() {
        assumeTrue(Fabric.OPEN_MPI.isInstalled(), "Open MPI is not installed");
        program.with("OMPI_COMM_WORLD_SIZE", "2").with("OMPI_MCA_btl", "self").with("OMPI_MCA_pml", "ob1");
        assertThat(program.run("run", "case.toml").refusal()).contains("one of 2 tasks of mpirun", "sees 1");
        assertThat(folder.resolve("runs")).doesNotExist();
    }

    @Test
    void aTaskWithoutALibraryWritesNothing() {
        program.with("SLURM_STEP_NUM_TASKS", "2").with(NativeMpi.VARIABLE, folder + "/libmpi.so");
        assertThat(program.run("run", "case.toml").refusal()).contains("tasks of srun", folder + "/libmpi.so");
        assertThat(folder.resolve("runs")).doesNotExist();
    }

    @Test
    void whatIsTypedIntoTheShellOfSrunIsNoTask() throws IOException {
        assumeTrue(Files.exists(Path.of("/proc/self/cmdline")), "Slurm runs on Linux alone");
        Files.writeString(folder.resolve("typed"), """
                bash -c '. "$ROOT/bin/lib/common.sh"; count_tasks_on_node; echo "task [$task] of $tasks"'
                [ -z "$JAR" ] || "$JAVA_HOME/bin/java" -jar "$JAR" check case.toml --ranks 2
                """);
        program.with("ROOT", Program.ROOT.toString()).with("SLURM_PTY_PORT", "1");
        program.with("SLURM_STEP_NUM_TASKS", "3").with("SLURM_STEP_TASKS_PER_NODE", "3");
        program.with("SLURM_PROCID", "0").with("JAR", Program.JAR.toString());
        assertThat(program.tool("sh", "-c", "bash <typed").succeeded().stdout()).contains("task [] of 1", "2 ranks");

        // Stand-ins for the daemons of a step and a batch job that were started from that shell.
        String daemon = "(exec -a \"slurmstepd: [7.$0]\" bash -c 'bash typed; exit')";
        program.with("JAR", "");
        assertThat(program.tool("bash", "-c", daemon, "1").stdout()).contains("task [0] of 3");
        assertThat(program.tool("bash", "-c", daemon, "batch").stdout()).contains("task [] of 1");
    }

    @Test
    void otherCommandsAreLeftToTheFirstTask() {
        program.with("SLURM_STEP_NUM_TASKS", "3");
        assertThat(program.run("check", "case.toml").succeeded().stdout()).contains("3 ranks");
        assertThat(program.with("SLURM_PROCID", "1").run("check", "case.toml")).isEqualTo(new Outcome(0, "", ""));
    }
}
