package subscale.tests;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.History;
import subscale.io.output.Table;
import subscale.launcher.Simulation;

/** How a case was saved, where, and under which locale it runs change nothing in the results. */
class SavedCaseTest {
    private static final String TITLE = "=Kanal, \"süß\" <&> $(€) %s";
    private static final String CASE = "title = '" + TITLE + "'\n"
            + TinyChannel.CASE.replace("end = 1e6", "end = 0.03").replace("start = 0.2", "start = 0");

    @TempDir
    private static Path folder;

    @BeforeAll
    static void runThePlainCase() throws IOException {
        Simulation.of(Files.writeString(folder.resolve("plain.toml"), CASE))
                .output(folder.resolve("plain"))
                .run();
    }

    @Test
    void everyEncodingGivesTheSameRun() throws IOException {
        String windows = CASE.replace("\n", "\r\n");
        String marked = '\uFEFF' + windows;
        List<byte[]> files = List.of(
                marked.getBytes(UTF_8),
                marked.getBytes(UTF_16LE),
                marked.getBytes(UTF_16BE),
                windows.getBytes(Charset.forName("windows-1252")));
        for (byte[] bytes : files) {
            Path place = Files.createTempDirectory(folder, "my <cases> & runs, ");
            Path file = Files.write(place.resolve("a case.toml"), bytes);
            assertThat(Simulation.of(file).output(place.resolve("out")).run()).containsEntry("title", TITLE);
            assertSameAsPlain(place.resolve("out"));
        }
    }

    /** In Turkish the lower case of I is not i. */
    @ParameterizedTest
    @CsvSource({"de, DE", "tr, TR", "ar, EG"})
    void everyLocaleGivesTheSameRun(String language, String country) throws IOException {
        String shouted = CASE.replace("incompressible", "INCOMPRESSIBLE").replace("[initial]", "[INITIAL]");
        Files.writeString(folder.resolve("shouted.toml"), shouted);
        Outcome outcome = new Program(folder)
                .with("JDK_JAVA_OPTIONS", "-Duser.language=" + language + " -Duser.country=" + country)
                .run("run", "shouted.toml", "--output", "run " + language);
        assertThat(outcome.succeeded().stdout()).contains(TITLE, "time 0.03");
        assertSameAsPlain(folder.resolve("run " + language));
    }

    private static void assertSameAsPlain(Path run) {
        Path plain = folder.resolve("plain");
        Table expected = History.read(plain.resolve("history.csv"));
        Table actual = History.read(run.resolve("history.csv"));
        assertThat(actual.names()).isEqualTo(expected.names());
        expected.names().stream()
                .filter(name -> !name.equals("seconds"))
                .forEach(name -> assertThat(actual.column(name)).as(name).containsExactly(expected.column(name)));
        for (String file : List.of("statistics.csv", "fields.xdmf")) {
            assertThat(run.resolve(file)).hasSameBinaryContentAs(plain.resolve(file));
        }
    }
}
