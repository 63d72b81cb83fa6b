package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.Table;

/**
 * Runs that release 0.1.0 stored. Each folder has the case, the run {@code stored} part of the way, and the text files
 * that the release wrote when it had {@code continued} that run to t = 2.
 */
class ReleasedRunsTest {
    private static final Path RELEASED = Program.RESOURCES.resolve("released");

    /** These depend on the machine or on the path of the iteration. */
    private static final Pattern OF_THE_SOLVER = Pattern.compile("seconds|residuals|timings|cost|peak_memory_bytes|"
            + "linear_iterations|kernels|ranks|title|version|preconditioner");

    /** A flatness is a small difference of fourth powers, which magnifies what the solver leaves. */
    private static final double ROUND_OFF = 1e-5;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"channel, 1", "channel, 3", "pipe, 2", "glsdd, 2", "gas, 3", "diagonal, 2", "isotropic, 2"})
    void goOnAsTheReleaseDid(String name, int ranks) throws IOException {
        Path released = RELEASED.resolve(name);
        // The release integrated the pressure by parts on curved patches, where that made the flow depend on its level.
        double share = name.equals("pipe") ? 1e-2 : ROUND_OFF;
        Path copy = folder.resolve("copy");
        for (Path file : files(released.resolve("stored"))) {
            Files.createDirectories(copy.resolve(file).getParent());
            Files.copy(released.resolve("stored").resolve(file), copy.resolve(file));
        }
        Run.resume(copy, ranks, Files.readString(released.resolve("case.toml")), "time.end=2");

        for (Path file : files(released.resolve("continued"))) {
            Path expected = released.resolve("continued").resolve(file);
            if (file.toString().endsWith(".json")) {
                compare(file.toString(), json(expected), json(copy.resolve(file)), share);
                continue;
            }
            Table before = Table.readCsv(expected);
            Table now = Table.readCsv(copy.resolve(file));
            assertThat(now.names()).containsSubsequence(before.names());
            for (String column : before.names()) {
                if (!OF_THE_SOLVER.matcher(column).matches()) {
                    double size = Arrays.stream(before.column(column))
                            .filter(Double::isFinite)
                            .map(Math::abs)
                            .max()
                            .orElse(0);
                    assertThat(now.column(column))
                            .as(file + " " + column)
                            .containsExactly(before.column(column), within(tolerance(size, share)));
                }
            }
        }
    }

    private static double tolerance(double size, double share) {
        return share * size + 1e-9;
    }

    private static void compare(String path, JsonElement before, JsonElement now, double share) {
        if (before instanceof JsonObject entries) {
            entries.asMap().forEach((key, value) -> {
                assertThat(now.getAsJsonObject().keySet()).contains(key);
                if (!OF_THE_SOLVER.matcher(key).matches()) {
                    compare(path + " " + key, value, now.getAsJsonObject().get(key), share);
                }
            });
        } else if (before instanceof JsonPrimitive value && value.isNumber()) {
            assertThat(now.getAsDouble())
                    .as(path)
                    .isCloseTo(value.getAsDouble(), within(tolerance(Math.abs(value.getAsDouble()), share)));
        } else {
            assertThat(now).as(path).isEqualTo(before);
        }
    }

    private static JsonElement json(Path file) throws IOException {
        return JsonParser.parseString(Files.readString(file));
    }

    private static List<Path> files(Path root) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile).map(root::relativize).toList();
        }
    }
}
