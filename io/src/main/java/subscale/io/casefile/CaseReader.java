package subscale.io.casefile;

import static subscale.io.casefile.AlreadyReported.attempt;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.io.BadInputException;
import subscale.io.text.TextFile;

/** Reads and validates case files. Every problem is reported in one {@link BadInputException}, one to a line. */
public final class CaseReader {
    private static final int MAX_SIZE = 1 << 20;

    private CaseReader() {}

    /** Reads a file and applies the overrides, each {@code KEY=VALUE} as given to {@code --set}, in order. */
    public static Case read(Path file, List<String> overrides) {
        return assemble(open(file, overrides));
    }

    /** Reads only the mesh, whose boundaries one wants to see before writing their conditions. */
    public static MeshSection readMesh(Path file) {
        Reading reading = open(file, List.of());
        Optional<MeshSection> mesh = attempt(reading::mesh);
        reading.problems().throwIfAny();
        return mesh.orElseThrow();
    }

    private static Reading open(Path file, List<String> overrides) {
        Path absolute = file.toAbsolutePath();
        Path folder = Objects.requireNonNullElse(absolute.getParent(), absolute);
        return open(file.toString(), TextFile.read(file, MAX_SIZE), folder, overrides);
    }

    /** Reads a case from text. Messages call it {@code name}, and its paths are relative to {@code folder}. */
    public static Case parse(String name, String text, Path folder, List<String> overrides) {
        return assemble(open(name, text, folder, overrides));
    }

    private static Reading open(String name, String text, Path folder, List<String> overrides) {
        if (text.length() > MAX_SIZE) {
            throw new BadInputException(name + ": the case is longer than the limit of " + MAX_SIZE + " characters");
        }
        Problems problems = new Problems();
        Node.Table document = TomlSyntax.document(name, TextFile.normalize(text), problems);
        Overrides.apply(overrides, document, problems);
        if (document.entries().isEmpty()) {
            problems.add(document.origin(), "", "the case is empty. \"subscale init\" lists cases to start from.");
            problems.throwIfAny();
        }
        return new Reading(caseName(name), folder, document, problems);
    }

    private static Case assemble(Reading reading) {
        Values top = reading.values(Schema.TOP);
        Optional<MeshSection> mesh = attempt(reading::mesh);
        Optional<PhysicsSection> physics = attempt(() -> PhysicsSection.read(reading));
        Optional<MethodSection> method = attempt(() -> MethodSection.read(reading));
        Optional<Map<String, Boundary>> boundaries = attempt(() -> Boundaries.read(reading));
        Channel channel = new Channel(reading, boundaries);
        Optional<InitialSection> initial = attempt(() -> InitialSection.read(reading, channel));
        Optional<Map<String, List<Expr>>> exact = attempt(() -> ExactSection.read(reading));
        Optional<TimeSection> time = attempt(() -> TimeSection.read(reading));
        Optional<SolverSection> solver = attempt(() -> SolverSection.read(reading));
        Optional<StatisticsSection> statistics = reading.has(StatisticsSection.SECTION)
                ? attempt(() -> StatisticsSection.read(reading, channel))
                : Optional.empty();
        Optional<OutputSection> output = attempt(() -> OutputSection.read(reading));
        Optional<CheckpointSection> checkpoint = attempt(() -> CheckpointSection.read(reading));
        Optional<Sampling> sampling = attempt(() -> Sampling.read(reading));
        Optional<ReferenceSection> reference = attempt(() -> ReferenceSection.read(reading));
        reading.problems().throwIfAny();

        // Only now is it certain that every formula has been seen.
        reading.constants().refuseUnusedOverrides();
        reading.problems().throwIfAny();
        return new Case(
                reading.name(),
                top.get(Schema.TITLE),
                reading.folder(),
                mesh.orElseThrow(),
                physics.orElseThrow(),
                method.orElseThrow(),
                boundaries.orElseThrow(),
                initial.orElseThrow(),
                exact.orElseThrow(),
                time.orElseThrow(),
                solver.orElseThrow(),
                statistics,
                output.orElseThrow(),
                checkpoint.orElseThrow(),
                sampling.orElseThrow(),
                reference.orElseThrow(),
                reading.source());
    }

    /** The name also names the output folder, so it is never empty or a row of dots. */
    private static String caseName(String file) {
        int folderEnd = Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\'));
        String name = file.substring(folderEnd + 1).replaceFirst("(?i)\\.toml$", "");
        return name.matches("[.\\s]*") ? "case" : name;
    }
}
