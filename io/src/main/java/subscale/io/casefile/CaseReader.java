package subscale.io.casefile;

import static subscale.io.casefile.schema.AlreadyReported.attempt;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import subscale.core.algebra.Expr;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Symmetry;
import subscale.core.physics.finescale.FineScaleModel;
import subscale.core.solve.time.IntegratorType;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.Constants;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Overrides;
import subscale.io.casefile.schema.Problems;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Schema;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.StoredCase;
import subscale.io.casefile.schema.TomlSyntax;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.Boundaries;
import subscale.io.casefile.sections.CheckpointSection;
import subscale.io.casefile.sections.DuctNeeds;
import subscale.io.casefile.sections.ExactSection;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.InitialSection;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.casefile.sections.MethodSection;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.io.casefile.sections.ReferenceSection;
import subscale.io.casefile.sections.Sampling;
import subscale.io.casefile.sections.ScalesSection;
import subscale.io.casefile.sections.SliceSection;
import subscale.io.casefile.sections.SolverSection;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.casefile.sections.TimeSection;
import subscale.io.text.TextFile;
import subscale.parallel.precondition.PreconditionerType;

/**
 * Reads and validates case files that choose among these models and methods. Every problem is reported in one {@link
 * BadInputException}, one to a line.
 */
public record CaseReader(
        List<ModelType> models,
        List<FineScaleModel> formulations,
        List<ForcingType> forcings,
        List<IntegratorType> integrators,
        List<PreconditionerType> preconditioners) {
    private static final int MAX_SIZE = 1 << 20;

    public Schema schema() {
        List<Section> sections = List.of(
                Constants.SECTION,
                MeshSection.SECTION,
                PhysicsSection.with(models, forcings),
                MethodSection.with(formulations),
                Boundaries.SECTION,
                InitialSection.SECTION,
                ExactSection.SECTION,
                TimeSection.with(integrators),
                SolverSection.with(preconditioners),
                StatisticsSection.SECTION,
                ScalesSection.SECTION,
                Sampling.PROBES,
                Sampling.LINES,
                SliceSection.SECTION,
                Sampling.AVERAGES,
                OutputSection.SECTION,
                CheckpointSection.SECTION,
                ReferenceSection.SECTION);
        return new Schema(
                sections,
                Set.of(Boundaries.SECTION, Sampling.LINES, SliceSection.SECTION),
                MeshSection::dimension,
                PhysicsSection::fields);
    }

    /** Reads a file and applies the overrides, each {@code KEY=VALUE} as given to {@code --set}, in order. */
    public Case read(Path file, List<String> overrides) {
        return assemble(open(file, overrides));
    }

    /** Reads only the mesh, whose boundaries one wants to see before writing their conditions. */
    public MeshSection readMesh(Path file) {
        Reading reading = open(file, List.of());
        Optional<MeshSection> mesh = attempt(() -> MeshSection.of(reading));
        reading.problems().throwIfAny();
        return mesh.orElseThrow();
    }

    private Reading open(Path file, List<String> overrides) {
        Path absolute = file.toAbsolutePath();
        Path folder = Objects.requireNonNullElse(absolute.getParent(), absolute);
        return open(file.toString(), TextFile.read(file, StoredCase.MAX_SIZE), folder, overrides);
    }

    /** Reads a case from text. Messages call it {@code name}, and its paths are relative to {@code folder}. */
    public Case parse(String name, String text, Path folder, List<String> overrides) {
        return assemble(open(name, text, folder, overrides));
    }

    private Reading open(String name, String text, Path folder, List<String> overrides) {
        if (text.length() > MAX_SIZE && !StoredCase.isOne(text)) {
            throw new BadInputException(name + ": the case is longer than the limit of " + MAX_SIZE + " characters");
        }
        Problems problems = new Problems();
        Node.Table document = TomlSyntax.document(name, TextFile.normalize(text), problems);
        StoredCase.restoreEmptyBoundaries(TextFile.normalize(text), document);
        Overrides.apply(overrides, document, problems);
        if (document.entries().isEmpty()) {
            problems.add(document.origin(), "", "the case is empty. \"subscale init\" lists cases to start from.");
            problems.throwIfAny();
        }
        nameImpliedModel(document, problems);
        return new Reading(schema(), caseName(name), folder, document, problems);
    }

    /** Before that model had a name, cases asked for it by giving an incompressible flow a τ of transport systems. */
    private static void nameImpliedModel(Node.Table document, Problems problems) {
        if (document.word("physics", "model").orElse("incompressible").equals("incompressible")
                && document.word("method", "tau")
                        .filter(Set.of("diagonal", "transport-equivalent")::contains)
                        .isPresent()) {
            Overrides.apply(List.of("physics.model=incompressible-transport"), document, problems);
        }
    }

    private Case assemble(Reading reading) {
        Values top = reading.values(Schema.TOP);
        Optional<MeshSection> mesh = attempt(() -> MeshSection.of(reading));
        Optional<PhysicsSection> physics = attempt(() -> PhysicsSection.read(reading, forcings));
        Optional<MethodSection> method = attempt(() -> MethodSection.read(reading));
        Optional<Map<String, BoundaryCondition>> boundaries = attempt(() -> Boundaries.read(reading));
        Optional<Symmetry> symmetry =
                mesh.map(some -> Symmetry.of(some.mesh(), some.periodic(), boundaries.orElse(Map.of())));
        DuctNeeds duct = new DuctNeeds(reading, physics, boundaries, symmetry);
        Optional<InitialSection> initial = attempt(() -> InitialSection.read(reading, duct));
        Optional<Map<String, List<Expr>>> exact = attempt(() -> ExactSection.read(reading));
        Optional<TimeSection> time = attempt(() -> TimeSection.read(reading));
        Optional<SolverSection> solver = attempt(() -> SolverSection.read(reading));
        Optional<StatisticsSection> statistics = reading.has(StatisticsSection.SECTION)
                ? attempt(() -> StatisticsSection.read(reading))
                : Optional.empty();
        Optional<ScalesSection> scales = attempt(() -> ScalesSection.read(reading));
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
                symmetry.orElseThrow(),
                initial.orElseThrow(),
                exact.orElseThrow(),
                time.orElseThrow(),
                solver.orElseThrow(),
                statistics,
                scales.orElseThrow(),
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
