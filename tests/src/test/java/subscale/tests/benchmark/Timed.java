package subscale.tests.benchmark;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.text.TextFile;
import subscale.tests.Program;

/** The summary of a run in a JVM of its own, with no fields and no report. */
record Timed(JsonObject summary) {
    static Timed run(Path parent, String shipped, int ranks, String... overrides) {
        return run(parent, Map.of(), shipped, ranks, overrides);
    }

    static Timed run(Path parent, Map<String, String> environment, String shipped, int ranks, String... overrides) {
        Path output = parent.resolve(UUID.randomUUID().toString());
        List<String> words = new ArrayList<>(List.of(
                "run", shipped, "--ranks=" + ranks, "--output=" + output, "--set=output={fields=false, report=false}"));
        Stream.of(overrides).forEach(override -> words.add("--set=" + override));
        Program program = new Program(parent).asShipped().patient();
        environment.forEach(program::with);
        program.run(words.toArray(String[]::new)).succeeded();
        return new Timed(
                JsonParser.parseString(TextFile.read(RunFolder.at(output).summary(), 1 << 20))
                        .getAsJsonObject());
    }

    double number(String name) {
        return summary.get(name).getAsDouble();
    }

    double cost(String name) {
        return summary.getAsJsonObject("cost").get(name).getAsDouble();
    }

    double seconds() {
        return cost("seconds");
    }

    double setUp() {
        return timing("setup");
    }

    double timing(String phase) {
        return summary.getAsJsonObject("timings").get(phase).getAsDouble();
    }

    String phases() {
        return Stream.of("residual", "preconditioner", "rebuild", "solver", "diagnostics", "waiting")
                .map(phase ->
                        String.format(Locale.ROOT, "%s %.0f %%", phase, 100 * cost(phase + "_seconds") / seconds()))
                .collect(Collectors.joining(", "));
    }
}
