package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.launcher.Simulation;

/** Each way to ask an endless run to stop. */
class StoppingTest {
    private static final int STOPPED = 75;

    @TempDir
    private Path folder;

    private Program program;
    private RunFolder run;

    @BeforeEach
    void writeTheCase() throws IOException {
        program = new Program(folder);
        run = RunFolder.at(folder.resolve("runs/case"));
        Files.writeString(folder.resolve("case.toml"), TinyChannel.CASE);
    }

    /** The log appears during the set-up, and the history when the steps begin. */
    @ParameterizedTest
    @CsvSource({"TERM, 3, history.csv", "USR1, 1, run.log", "INT, 2, history.csv", "HUP, 1, history.csv"})
    void aSignalStopsAllRanks(String signal, int ranks, String awaited) throws IOException {
        assumeFalse(signal.equals("INT") && isIgnored("2367abef"), "SIGINT is ignored, as in a background job");
        assumeFalse(signal.equals("HUP") && isIgnored("13579bdf"), "SIGHUP is ignored, as under nohup");
        Outcome outcome = program.meanwhile(job -> {
                    Program.await(job, () -> Files.exists(run.path().resolve(awaited)));
                    send(signal, job.toHandle());
                })
                .onRanks(ranks, "run", "case.toml");
        assertStoppedBy("SIG" + signal, outcome.expect(STOPPED));
    }

    @Test
    void aSignalStopsRanksThatHaveTheirOwnClasses() {
        Outcome outcome = program.meanwhile(starter -> {
                    Program.await(starter, () -> Files.exists(run.history()));
                    send("USR1", starter.children().findFirst().orElseThrow());
                })
                .stockMpjrun(2, "run", "case.toml");
        assertStoppedBy("SIGUSR1", outcome);
    }

    @Test
    void theWallTimeStopsARun() {
        assertThat(program.run("run", "case.toml", "--wall-time", "10:00").refusal())
                .contains("HH:MM:SS");
        assertThat(run.path()).doesNotExist();
        assertStoppedBy(
                "wall-time",
                program.onRanks(2, "run", "case.toml", "--wall-time", "00:00:03")
                        .expect(STOPPED));
    }

    @Test
    void aLiveRunKeepsItsFolderUntilAStopFileEndsIt() {
        Outcome outcome = program.meanwhile(job -> {
                    Program.await(job, () -> Files.exists(run.history()));
                    for (String option : List.of("--overwrite", "--resume")) {
                        assertThat(program.run("run", "case.toml", option).refusal())
                                .contains("Another job");
                    }
                    Files.createFile(run.stopFile());
                })
                .onRanks(2, "run", "case.toml");
        long end = assertStoppedBy("STOP file", outcome.expect(STOPPED)) + 3;

        program.run("run", "case.toml", "--resume", "--set", TinyChannel.endAt(end))
                .succeeded();
        assertThat(History.read(run.history()).column("step"))
                .containsExactly(
                        IntStream.rangeClosed(0, (int) end).asDoubleStream().toArray());
    }

    @Test
    void theJavaApiLeavesSignalsToItsHost() {
        program.meanwhile(host -> {
                    Program.await(host, () -> Files.exists(run.history()));
                    send("TERM", host.toHandle());
                })
                .main(Host.class)
                .expect(128 + 15);
    }

    static final class Host {
        private Host() {}

        public static void main(String[] args) {
            Simulation.of(Path.of("case.toml")).run();
        }
    }

    /** Returns the last step. */
    private long assertStoppedBy(String reason, Outcome outcome) {
        assertThat(outcome.stdout() + outcome.stderr()).contains(reason).containsOnlyOnce("--resume");
        assertThat(run.summary()).content().contains("\"stopped\"");
        long last = History.read(run.history()).rows() - 1;
        assertThat(run.checkpoint(last)).isNotEmptyFile();
        return last;
    }

    private static void send(String signal, ProcessHandle process) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** A process hands the signals that it ignores down to its children. */
    private static boolean isIgnored(String lastDigitsOfMask) throws IOException {
        Path status = Path.of("/proc/self/status");
        return Files.exists(status)
                && Files.readAllLines(status).stream()
                        .anyMatch(line -> line.matches("SigIgn:.*[" + lastDigitsOfMask + "]"));
    }
}
