package subscale.simulation.setup;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.BoundaryException;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.Symmetry;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.solve.time.TauStep;
import subscale.core.space.Index;
import subscale.core.space.Numbering;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.SolverSection;
import subscale.parallel.operator.Forcing;
import subscale.parallel.precondition.PreconditionerType;
import subscale.parallel.precondition.SolverSettings;

/** What a case describes, before any rank allocates anything: the mesh, the equations and the way to solve them. */
public record Setup(
        Mesh mesh,
        Map<String, BoundaryCondition> boundaries,
        Symmetry symmetry,
        Model model,
        List<Forcing> forcings,
        Problem problem,
        SolverSettings solver,
        boolean cheapSteps,
        TauStep.Rule tauRule,
        Backend backend,
        Vocabulary vocabulary) {
    public static Setup of(Case input) {
        Mesh mesh = input.method().discretise(input.mesh().mesh());
        new SamplePoints(mesh).require(input);
        Model model = model(input, mesh);
        Problem problem = new Problem(
                model.fields(),
                input.time().steady() ? model.steadyForm() : model.weakForm(),
                model.boundaryTerms(),
                input.physics().heldMeans(),
                model.memory(),
                model.schurLaplacian(),
                model.pointwise());
        ForceLimits limits = new ForceLimits(mesh, model, input.time().control());
        SolverSettings solver = solver(input, mesh, problem, limits);
        // A correction tells the error only if the preconditioner is near the inverse.
        boolean cheap = input.solver().cheapSteps()
                && solver.preconditioner().isNearlyExact()
                && limits.allowsCheapSteps(solver.preconditioner());
        return new Setup(
                mesh,
                input.boundaries(),
                input.symmetry(),
                model,
                input.physics().forcings(),
                problem,
                solver,
                cheap,
                model.keepsStepInTau()
                        ? TauStep.Rule.STEP
                        : input.method().stabilisation().isCrossingTime()
                                ? TauStep.Rule.CROSSING_TIME
                                : TauStep.Rule.NONE,
                input.solver().plainKernels() ? Backend.PLAIN : Backend.fastest(),
                new Vocabulary(input, model, mesh.dimension()));
    }

    private static Model model(Case input, Mesh mesh) {
        ModelSettings settings = new ModelSettings(
                mesh.isDivConforming() ? input.mesh().mesh() : mesh,
                mesh.isDivConforming(),
                input.boundaries(),
                input.physics().forceInFlow(mesh.dimension()),
                input.method().formulation(),
                input.method().stabilisation(),
                input.time().steady(),
                input.time().rhoInfinity() == 1,
                input.output().energyBudget());
        try {
            return input.physics().model().apply(settings);
        } catch (BoundaryException e) {
            throw input.refusal("boundary." + e.boundary, String.valueOf(e.getMessage()));
        }
    }

    private static SolverSettings solver(Case input, Mesh mesh, Problem problem, ForceLimits limits) {
        SolverSection section = input.solver();
        boolean steady = input.time().steady();
        PreconditionerType chosen = section.preconditioners().stream()
                .filter(type -> type.lack(mesh, problem).isEmpty()
                        && !limits.avoids(type)
                        && (type.isFast(mesh, steady) || (section.cheapSteps() && type.isNearlyExact())))
                .findFirst()
                .orElse(section.preconditioners().get(0));
        chosen.lack(mesh, problem).ifPresent(lack -> {
            throw input.refusal(
                    "solver.preconditioner",
                    '"' + chosen.name() + "\" needs " + lack + ". Use \"auto\" or \"schwarz\".");
        });
        return new SolverSettings(
                chosen,
                section.coarseLevel(),
                steady,
                section.tolerance(),
                section.maxIterations(),
                section.cheapSteps());
    }

    /** The model's flow if it has fine scales, on which turbulence statistics rest. */
    public Optional<IncompressibleFlow> lesFlow() {
        return model.flow().filter(IncompressibleFlow.class::isInstance).map(IncompressibleFlow.class::cast);
    }

    /** The same, for the parts of a run that exist only where there is one. */
    public IncompressibleFlow flow() {
        return lesFlow().orElseThrow();
    }

    /** The quantities of {@code [output.derived]}. */
    public List<DerivedQuantity> derived() {
        return vocabulary.derived();
    }

    public int fields() {
        return Field.count(problem.fields());
    }

    /** The scalar fields in the output that have no level of their own, and are shown with zero mean. */
    public List<Integer> floating() {
        int shown = Field.count(model.shown());
        return problem.unanchored().stream().filter(f -> f < shown).toList();
    }

    /** The number of spline coefficients, fixed ones included. */
    public long unknowns() {
        if (!mesh.isDivConforming()) {
            return new Numbering(mesh).count() * fields();
        }
        return IntStream.range(0, fields())
                .mapToLong(f ->
                        Index.of(d -> mesh.patch(0).basis(f, d).functions()).volume())
                .sum();
    }
}
