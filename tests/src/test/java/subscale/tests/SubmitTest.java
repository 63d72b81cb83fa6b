package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Job scripts, run by stand-ins for the batch systems' commands. */
class SubmitTest {
    private static final String AWKWARD = "it's \"50%j\" $(touch oops) `touch oops` {{name}} \\\ntouch oops";

    @TempDir
    private Path folder;

    private Program program;

    @BeforeEach
    void makeTheBatchSystems() throws IOException {
        Files.writeString(folder.resolve("case.toml"), "title = '''" + AWKWARD + "'''\n" + ClusterTest.CASE);
        Path bin = Files.createDirectory(folder.resolve("bin"));
        String job = "SLURM_JOB_ID=7 bash \"$1\"; echo \"job status $?\"";
        standIn(bin.resolve("sbatch"), job);
        standIn(bin.resolve("scontrol"), "echo \"again: $*\"");
        standIn(bin.resolve("qsub"), "if [ \"$1\" = -v ]; then echo \"again: $2\"; exit; fi; " + job);
        program = new Program(folder).with("PATH", bin + ":" + System.getenv("PATH"));
    }

    @Test
    void aDryRunFillsInTheTemplateAndWritesNothing() {
        String command = "submit channel-395 --dry-run --ranks 14 --nodes 2 --threads 2 --time 1-12:00:00 --queue long";
        program.with("JAVA_TOOL_OPTIONS", "-Xms1g -Xmx2g -Dsite=kept").with("_JAVA_OPTIONS", "-Xmx3g");
        assertThat(program.run(command.split(" ")).succeeded().stdout())
                .contains("--nodes=2\n", "--ntasks=7\n", "--ntasks-per-node=4\n", "--cpus-per-task=2\n")
                .contains("--hint=nomultithread\n", "--time=36:00:00\n", "--partition=long\n")
                .contains("--ranks 14", "--threads 2", "--resume", "--wall-time 35:45:00", "-Dsite=kept")
                .containsPattern("-Xmx\\d+m")
                .containsOnlyOnce("-Xm")
                .doesNotContain("--account", "{{");
        assertThat(folder.resolve("runs")).doesNotExist();
    }

    @Test
    void slurmDoesNotOpenALogInAFolderThatItWouldExpand() throws IOException {
        Program inside = new Program(Files.createDirectory(folder.resolve("50%j")));
        assertThat(inside.run("submit", "../case.toml", "--dry-run").succeeded().stdout())
                .contains("#SBATCH --output=/dev/null\n", "exec >>case-$SLURM_JOB_ID.log");
    }

    @Test
    void titlesAndPathsStayText() {
        Outcome outcome = program.run("submit", "case.toml", "--output", AWKWARD, "--set", "time.end=\"2 * 0.1\"");
        assertThat(outcome.succeeded().stdout())
                .contains("step 2  time 0.2", "job status 0")
                .doesNotContain("again");
        assertThat(folder.resolve(AWKWARD).resolve("history.csv")).isNotEmptyFile();
        assertThat(folder.resolve("oops")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"slurm, again: requeue 7", "pbs, again: SUBSCALE_RESTARTS=1"})
    void aJobThatRunsOutOfTimeIsQueuedAgain(String scheduler, String request) {
        String command = "submit case.toml --time 0:00:02 --set time.end=1e6 --scheduler " + scheduler;
        assertThat(program.run(command.split(" ")).succeeded().stdout()).contains(request, "job status 75");
    }

    @Test
    void theSummaryDecidesWhenAStarterLosesTheStatus() throws IOException {
        standIn(folder.resolve("bin/srun"), """
                case "$*" in *launcher.jar*) ;; *) exit ;; esac
                mkdir -p runs/case && touch runs/case/run.log
                printf '{\\n  "status": "stopped"\\n}\\n' >runs/case/summary.json
                exit 1""");
        assertThat(program.run("submit", "case.toml", "--ranks=2", "--mpi=native")
                        .succeeded()
                        .stdout())
                .contains("2 JVMs", "again: requeue 7", "job status 75");
        // The same summary is now that of an earlier job, and this one has failed.
        assertThat(program.tool("bash", "runs/case.job").expect(1).stdout()).doesNotContain("again");
    }

    @Test
    void aStopFileEndsTheChainWhicheverRankReportsIt() throws IOException {
        standIn(folder.resolve("bin/srun"), """
                case "$*" in *launcher.jar*) ;; *) exit ;; esac
                mkdir -p runs/case
                printf 'Stopped at step 1: the STOP file.\\nReported by rank 1.\\n' >runs/case/run.log
                exit 75""");
        assertThat(program.run("submit", "case.toml", "--ranks=2", "--mpi=native")
                        .succeeded()
                        .stdout())
                .contains("job status 75")
                .doesNotContain("again:");
    }

    @Test
    void aJobWhoseTasksWouldBeSeparateRunsIsRefused() {
        program.with("SUBSCALE_MPI_LIBRARY", "none");
        assertThat(program.run("submit", "case.toml", "--ranks=2", "--mpi=native")
                        .refusal())
                .contains("2 tasks separate runs");
    }

    @Test
    void aTemplateOfTheLastReleaseStillStartsOneJvmOnEachNode() {
        Program.mpjHome();
        String template = "--template=" + Program.RESOURCES.resolve("released/slurm.sh");
        Outcome outcome =
                program.run("submit", "case.toml", "--dry-run", "--ranks=7", "--nodes=2", "--address=ib0", template);
        assertThat(outcome.succeeded().stdout())
                .contains("--ntasks-per-node=1\n", "--cpus-per-task=4\n", "--ranks 7", "--address ib0")
                .doesNotContain("--threads", "--ntasks=7");
    }

    @Test
    void aStopFileEndsTheChain() throws IOException {
        program.run("run", "case.toml").succeeded();
        Files.createFile(folder.resolve("runs/case/STOP"));
        String command = "submit case.toml --set time.end=1e6 --time 0:03:00";
        assertThat(program.run(command.split(" ")).succeeded().stdout())
                .contains("job status 75")
                .doesNotContain("again:");
    }

    @ParameterizedTest
    @CsvSource({"--queue, a b", "--time, 10:00", "--nodes, 2", "--threads, 0"})
    void badOptionsAreRefused(String option, String value) {
        assertThat(program.run("submit", "case.toml", option, value).refusal()).contains(option);
        assertThat(folder.resolve("runs")).doesNotExist();
    }

    private static void standIn(Path file, String body) throws IOException {
        Files.writeString(file, "#!/bin/sh\n" + body + "\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
}
