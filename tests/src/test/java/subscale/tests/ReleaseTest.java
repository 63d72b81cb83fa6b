package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.simulation.run.Version;

/** The release archive, unpacked far from the checkout. */
class ReleaseTest {
    @TempDir
    private Path folder;

    private Path home;

    @BeforeEach
    void unpack() throws IOException {
        String name = "subscale-" + Version.NUMBER;
        Path place = Files.createDirectory(folder.resolve("my programs"));
        new Program(place)
                .tool(
                        "tar",
                        "xzf",
                        Program.ROOT
                                .resolve("release/target/" + name + ".tar.gz")
                                .toString())
                .succeeded();
        home = place.resolve(name);
    }

    @Test
    void runsOnSeveralRanksWithNoBuildTools() throws IOException {
        Path tools = Files.createDirectory(folder.resolve("tools"));
        new Program(tools)
                .tool("bash", "-ec", "for name in bash dirname readlink sed; do ln -s $(command -v $name); done")
                .succeeded();
        Files.createSymbolicLink(tools.resolve("subscale"), home.resolve("bin/subscale"));
        Files.writeString(folder.resolve("tiny.toml"), TinyChannel.CASE);
        Program bare = new Program(folder).with("PATH", tools.toString()).with("MPJ_HOME", "");

        Outcome run = bare.tool(
                        tools.resolve("subscale").toString(),
                        "run",
                        "tiny.toml",
                        "--ranks=2",
                        "--set=time.steps=1",
                        "--set=output.report=true",
                        "--set=solver={}")
                .succeeded();
        assertThat(run.stdout()).contains("2 ranks", "SIMD, ");
        assertThat(run.stderr()).isEmpty();
        assertThat(folder.resolve("runs/tiny/report.html")).isNotEmptyFile();
        assertThat(bare.tool(
                                home.resolve("bin/mpjrun.sh").toString(),
                                "-np",
                                "3",
                                home.resolve("launcher.jar").toString(),
                                "check",
                                "channel-395")
                        .succeeded()
                        .stdout())
                .contains("3 ranks");
        assertThat(home.resolve(".build")).doesNotExist();
    }

    @Test
    void bashCompletesCommandsOptionsAndCases() {
        String script = """
        source "$0"
        function=$(complete -p subscale | sed 's/.*-F \\([^ ]*\\).*/\\1/')
        for COMP_LINE in 'subscale su' 'subscale run x --res' 'subscale init taylor-g'; do
            COMP_WORDS=($COMP_LINE) COMPREPLY=()
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            $function
            echo "${COMPREPLY[@]}"
        done
        """;
        Path completion = home.resolve("share/bash-completion/completions/subscale");
        assertThat(new Program(folder)
                        .tool("bash", "-c", script, completion.toString())
                        .succeeded()
                        .stdout()
                        .lines())
                .containsExactly("submit", "--resume", "taylor-green");
    }

    @Test
    void aMavenProjectElsewhereRunsCasesThroughTheApi() {
        new Program(folder)
                .tool("cp", "-r", home.resolve("examples/java-api").toString(), "project")
                .succeeded();
        Outcome build = new Program(folder.resolve("project"))
                .with("SUBSCALE_HOME", home.toString())
                .with("MPJ_HOME", "")
                .tool("mvn", "-B", "-q", "compile", "exec:exec")
                .succeeded();
        assertThat(build.stdout()).contains("Re 10: finished", "Re 100: finished");
        assertThat(folder.resolve("project/runs/cavity-100/summary.json"))
                .content()
                .contains("\"ranks\": 2");
    }
}
