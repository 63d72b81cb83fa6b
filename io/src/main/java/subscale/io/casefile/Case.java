package subscale.io.casefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Symmetry;
import subscale.io.BadInputException;
import subscale.io.casefile.schema.CaseSource;
import subscale.io.casefile.schema.StoredCase;
import subscale.io.casefile.sections.CheckpointSection;
import subscale.io.casefile.sections.InitialSection;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.casefile.sections.MethodSection;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.io.casefile.sections.ReferenceSection;
import subscale.io.casefile.sections.Sampling;
import subscale.io.casefile.sections.ScalesSection;
import subscale.io.casefile.sections.SolverSection;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.casefile.sections.TimeSection;

/**
 * A valid, immutable case with its defaults filled in. A field is a list of components: one for a scalar, and one per
 * direction of the mesh for a vector. Expressions compare by identity, so compare cases by their {@link #settings()}.
 *
 * @param name the file's name without its folder and {@code .toml}
 * @param folder what the paths in the case are relative to
 * @param boundaries the condition on every boundary of the mesh, by its name and in its order there
 * @param exact the fields that have an exact solution, by name
 */
public record Case(
        String name,
        String title,
        Path folder,
        MeshSection mesh,
        PhysicsSection physics,
        MethodSection method,
        Map<String, BoundaryCondition> boundaries,
        Symmetry symmetry,
        InitialSection initial,
        Map<String, List<Expr>> exact,
        TimeSection time,
        SolverSection solver,
        Optional<StatisticsSection> statistics,
        ScalesSection scales,
        OutputSection output,
        CheckpointSection checkpoint,
        Sampling sampling,
        ReferenceSection reference,
        CaseSource source) {

    /** The case as run, with overrides and defaults filled in and formulas as typed. It reads back to this case. */
    public String toToml() {
        return source.toToml();
    }

    /** The case as a run folder keeps it: like {@link #toToml}, but naming the folder's copy of a geometry file. */
    public String toStoredToml() {
        return StoredCase.HEADING
                + mesh.file().map(copy -> copy.namedIn(source)).orElse(source).toToml();
    }

    /** Every dotted key with its value in a canonical form, in which {@code "1/4"} and {@code 0.25} are the same. */
    public Map<String, String> settings() {
        return source.settings();
    }

    /** Whether a key was given on the command line, and not in the file. */
    public boolean isOverridden(String dottedKey) {
        return source.isOverridden(dottedKey);
    }

    /** An error that points at where a key was given, or at its section if it was left out. */
    public BadInputException refusal(String dottedKey, String message) {
        return source.refusal(dottedKey, message);
    }
}
