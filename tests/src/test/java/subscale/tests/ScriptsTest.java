package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fresh checkout on a machine without apt, with stand-ins for Maven and for the site of MPJ's makers. */
class ScriptsTest {
    /** What macOS and BusyBox both have. */
    private static final String TOOLS = "bash cat cp curl dirname find gzip ln mkdir mv readlink rm rmdir"
            + " sha256sum shasum sleep tail tar touch uname wget";

    private static final Pattern NOT_ON_MACOS = Pattern.compile(String.join(
            "|",
            "\\b(flock|realpath|setsid|nproc|tac|stat|mapfile|readarray|coproc|BASHPID|EPOCHSECONDS)\\b",
            "(?<![-\\w])timeout ",
            "\\b(readlink -[fem]|sed -[ir]|grep -\\w*P|date -d|xargs -[rd]|head -n -|wait -n|cp -\\w*[uT]|mv -T)",
            "\\b(cp|mv|rm|ln|mkdir|mktemp|grep|sed|tail|tar|touch|sort) --\\w",
            "find .*-(printf|regextype|newer[a-z]|quit)",
            "(declare|local) -[Agn]|\\[\\[ -v |\\$\\{\\w+(,|\\^|@[A-Z]|\\[-)|&>>|\\|&|;;?&|\\{\\w+}[<>]|source <\\(",
            // Under set -u an empty array is an error, so one that may be empty is written ${a[@]+"${a[@]}"}.
            "(?<!\\+\")\\$\\{\\w*options\\[@]}"));

    private static final String MAVEN = """
            #!/bin/sh
            echo "MPJ_HOME=$MPJ_HOME" >>builds
            classes=parallel/target/classes/subscale/parallel/comm
            mkdir -p launcher/target $classes
            [ -z "$MPJ_HOME" ] || touch $classes/MpjCommunicator.class
            cp "$BUILT_JAR" launcher/target/launcher.jar
            """;

    /** Copies of bin/subscale --version at once, as srun starts them. */
    private static final String TASKS = """
            for task in 0 1 2; do SLURM_STEP_NUM_TASKS=3 SLURM_PROCID=$task "$0" --version && echo ran & done; wait
            """;

    private final AtomicInteger requests = new AtomicInteger();

    @TempDir
    private Path folder;

    private Path checkout;
    private Path archive;
    private HttpServer site;
    private Program bare;

    @BeforeEach
    void makeTheMachine() throws IOException {
        assumeFalse(Files.exists(Path.of("/usr/share/mpj")), "Debian's MPJ Express is installed");
        checkout = Files.createDirectory(folder.resolve("my checkout"));
        Path tools = Files.createDirectory(folder.resolve("tools"));
        String copy = "cp -R \"$0/bin\" \"$0/config\" \"$0/pom.xml\" \"$1\"; for name in " + TOOLS
                + "; do if path=$(command -v $name); then ln -s \"$path\" $name; fi; done";
        new Program(tools)
                .tool("sh", "-ec", copy, Program.ROOT.toString(), checkout.toString())
                .succeeded();
        assumeTrue(Files.exists(tools.resolve("curl")) || Files.exists(tools.resolve("wget")), "no curl or wget");
        Files.setPosixFilePermissions(
                Files.writeString(tools.resolve("mvn"), MAVEN), PosixFilePermissions.fromString("rwx------"));
        Files.writeString(folder.resolve("case.toml"), ClusterTest.CASE);

        archive = folder.resolve("mpj-v0_44.tar.gz");
        site = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        site.createContext("/", exchange -> {
            requests.incrementAndGet();
            try (exchange) {
                exchange.sendResponseHeaders(Files.exists(archive) ? 200 : 404, 0);
                exchange.getResponseBody().write(Files.exists(archive) ? Files.readAllBytes(archive) : new byte[0]);
            }
        });
        site.start();
        bare = new Program(folder)
                .with("PATH", tools.toString())
                .with("MPJ_HOME", "")
                .with("no_proxy", "127.0.0.1")
                .with("BUILT_JAR", Program.JAR.toString())
                .with(
                        "SUBSCALE_MPJ_URL",
                        "http://127.0.0.1:" + site.getAddress().getPort() + "/download");
    }

    @AfterEach
    void tidyUp() throws IOException {
        if (site != null) {
            site.stop(0);
            // JUnit would warn of each link.
            try (Stream<Path> links = Files.list(folder.resolve("tools"))) {
                links.forEach(link -> link.toFile().delete());
            }
        }
    }

    @Test
    void withoutMpjRanksAreThreadsUntilItCanBeFetched() throws IOException, NoSuchAlgorithmException {
        Outcome first =
                bare.tool(script("subscale"), "run", "case.toml", "--ranks=2").succeeded();
        assertThat(first.stderr()).containsOnlyOnce("could not be downloaded");
        assertThat(first.stdout()).contains("2 ranks", "step 3");
        assertThat(bare.tool(script("subscale"), "--version").succeeded().stderr())
                .isEmpty();
        assertThat(requests).hasValue(1);

        packTheArchive();
        assertThat(first.stdout()).containsOnlyOnce("plain threads");
        assertThat(bare.with("SUBSCALE_MPJ_SHA256", "0")
                        .tool(script("setup-mpj"))
                        .expect(3)
                        .stderr())
                .contains("has the SHA-256");
        byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(archive));
        bare.with("SUBSCALE_MPJ_SHA256", HexFormat.of().formatHex(sum))
                .tool(script("setup-mpj"))
                .succeeded();
        assertThat(bare.tool(script("subscale"), "run", "case.toml", "--ranks=2", "--overwrite")
                        .succeeded()
                        .stdout())
                .contains("2 ranks", "step 3")
                .doesNotContain("plain threads");
        assertThat(Files.readAllLines(checkout.resolve("builds")))
                .containsExactly(
                        "MPJ_HOME=", "MPJ_HOME=" + checkout.toRealPath().resolve(".mpj"));
    }

    @Test
    void manyTasksSetUpAndBuildOnceAfterAKilledBuild() throws IOException {
        String killed =
                "mkdir \"$0/.build\" && touch \"$0/.build/unfinished\" && ln -s $(uname -n):$$ \"$0/.build/holder\"";
        bare.tool("bash", "-c", killed, checkout.toString()).succeeded();
        assertThat(bare.tool("bash", "-c", TASKS, script("subscale")).stdout().lines())
                .filteredOn("ran"::equals)
                .hasSize(3);

        Files.setLastModifiedTime(
                checkout.resolve("pom.xml"), FileTime.from(Instant.now().plusSeconds(60)));
        assertThat(bare.tool("bash", "-c", TASKS, script("subscale")).stderr())
                .contains("sources have changed")
                .hasLineCount(1);
        assertThat(requests).hasValue(1);
        assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);
    }

    @Test
    void anExportedHostNameDoesNotMakeAnotherNodesHolderLookDead() {
        String node = """
                . "$0/bin/lib/common.sh"
                mkdir "$0/.build" && ln -s login:99999999 "$lock"
                sleep() { echo waited; rm "$lock"; }
                locked ln -sf next:1 "$lock"
                readlink "$lock"
                """;
        assertThat(bare.with("HOSTNAME", "login")
                        .tool("bash", "-c", node, checkout.toString())
                        .succeeded()
                        .stdout())
                .isEqualTo("waited\nnext:1\n");
    }

    @Test
    void noScriptNeedsGnuToolsOrANewBash() throws IOException {
        List<Path> scripts = new ArrayList<>(List.of(Program.ROOT.resolve("release/completion.bash")));
        for (String name : List.of("bin", "mpi-configs")) {
            try (Stream<Path> files = Files.walk(Program.ROOT.resolve(name))) {
                // Slurm and network namespaces exist on Linux alone.
                files.filter(file -> Files.isRegularFile(file) && !file.endsWith("slurm-check"))
                        .forEach(scripts::add);
            }
        }
        for (Path script : scripts) {
            assertThat(Files.readAllLines(script))
                    .as("%s", script)
                    .filteredOn(line -> !line.strip().startsWith("#")
                            && NOT_ON_MACOS.matcher(line).find())
                    .isEmpty();
        }
    }

    /** In the makers' layout, from the jars that this machine has. */
    private void packTheArchive() {
        String pack = "mkdir mpj-v0_44 && cp -RL \"$0/lib\" \"$0/conf\" mpj-v0_44 && tar -czf \"$1\" mpj-v0_44";
        bare.tool("bash", "-c", pack, Program.mpjHome().toString(), archive.toString())
                .succeeded();
    }

    private String script(String name) {
        return checkout.resolve("bin").resolve(name).toString();
    }
}
