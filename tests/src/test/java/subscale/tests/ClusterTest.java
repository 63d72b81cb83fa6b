package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.History;

/** Jobs of separate JVMs, on loopback. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ClusterTest {
    static final String CASE = """
            [mesh]
            box = [[0, "2*pi"], [0, "2*pi"]]
            elements = [6, 6]
            degree = 2
            periodic = ["x", "y"]
            [physics]
            model = "incompressible"
            viscosity = 1e-4
            [initial]
            velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"]
            [time]
            step = 0.1
            end = 0.3
            [solver]
            tolerance = 1e-8
            kernels = "plain"
            [output]
            report = false
            """;

    @TempDir
    private Path folder;

    private Program program;
    private Process starter;
    private List<ProcessHandle> jvms = List.of();

    @BeforeEach
    void writeTheInput() throws IOException {
        Program.mpjHome();
        program = new Program(folder);
        Files.writeString(folder.resolve("case.toml"), CASE);
        Files.copy(Program.ROOT.resolve("mpi-configs/hosts.example"), folder.resolve("hosts"));
    }

    @AfterEach
    void endTheJob() {
        if (starter != null) {
            starter.destroyForcibly();
        }
        jvms.forEach(ProcessHandle::destroyForcibly);
    }

    /** Unequal blocks of ranks, and a crowd whose messages of 200 kB made MPJ's reading thread deadlock. */
    @Test
    void seventeenRanksInTwoJvmsAllTalkAtOnce() {
        assertThat(Fabric.HYBDEV.act(program, 17, "crowd")).isEqualTo(new Outcome(0, "crowd done on 17 ranks\n", ""));
    }

    @ParameterizedTest
    @CsvSource({"all-refuse, 2, no such key", "memory, 3, Out of memory"})
    void aFailureEndsAllJvmsWithOneMessage(String scene, int status, String message) {
        Outcome outcome = program.main(HostProbe.class, scene, "3", "HYBDEV").expect(status);
        assertThat(outcome.stderr()).startsWith(message).containsOnlyOnce(message);
    }

    @Test
    void twoHostsGiveTheResultOfOneRankThoughTheMachineHasNoName() throws IOException {
        program.with("SUBSCALE_JAVA_OPTS", "-Djdk.net.hosts.file=" + Files.createFile(folder.resolve("no-names")));
        String jar = Program.JAR.toString();
        program.script("mpjrun.sh", "-np", "3", "-dev", "hybdev", "-machinesfile", "hosts", jar, "run", "case.toml")
                .succeeded();
        assertThat(History.read(folder.resolve("runs/case/history.csv")).column("kinetic_energy"))
                .containsExactly(Run.of(folder, 1, CASE).history("kinetic_energy"), within(1e-8));
    }

    @Test
    void aRemoteShellNeedNotPassOnItsInput() throws IOException {
        Files.writeString(folder.resolve("tmrsh"), "shift; exec \"$@\" </dev/null\n");
        program.run(
                        "run",
                        "case.toml",
                        "--hosts=hosts",
                        "--remote-shell=sh tmrsh",
                        "--address=127.0.0.1",
                        "--set=time.steps=1")
                .succeeded();
        assertThat(folder).isDirectoryNotContaining("glob:**.sh");
    }

    @Test
    void aHostThatCannotBeReachedIsNamed() {
        Outcome outcome = program.run("run", "case.toml", "--hosts", "hosts", "--remote-shell", "false");
        assertThat(outcome.expect(3).stderr()).contains("Could not start rank 0 on localhost", "status 1");
    }

    @Test
    void aKilledJvmEndsTheJob() throws Exception {
        startALongRun();
        jvms.get(1).destroyForcibly();
        assertThat(starter.waitFor()).isEqualTo(3);
        assertThat(jvms).noneMatch(ProcessHandle::isAlive);
        assertThat(folder.resolve("output"))
                .content()
                .containsOnlyOnce("Lost rank")
                .contains("was killed");
    }

    @Test
    void aSignalToTheStarterStopsTheRanksWithACheckpoint() throws Exception {
        startALongRun();
        for (ProcessHandle jvm : jvms) {
            assertThat(jvm.info().commandLine().orElseThrow()).doesNotContainPattern("[0-9a-f]{64}");
        }
        starter.destroy();
        assertThat(starter.waitFor()).isEqualTo(75);
        assertThat(folder.resolve("output")).content().containsOnlyOnce("Stopped at step");
        assertThat(folder.resolve("runs/case/checkpoints")).isDirectoryContaining("glob:**.h5");
    }

    private void startALongRun() throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        String command = "-XX:TieredStopAtLevel=1 -jar JAR run case.toml --ranks 2 --device niodev --set time.end=1e6";
        ProcessBuilder builder =
                new ProcessBuilder(ProcessHandle.current().info().command().orElseThrow());
        for (String word : command.split(" ")) {
            builder.command().add(word.replace("JAR", Program.JAR.toString()));
        }
        starter = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        while (!Files.readString(output).contains("step ")) {
            assertThat(starter.isAlive()).as(Files.readString(output)).isTrue();
            Thread.sleep(100);
        }
        jvms = starter.children().toList();
        assertThat(jvms).hasSize(2);
    }
}
