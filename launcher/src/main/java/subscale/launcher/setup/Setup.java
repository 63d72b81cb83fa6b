package subscale.launcher.setup;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.RoundDuct;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.solve.StepControl;
import subscale.core.space.Index;
import subscale.core.space.Numbering;
import subscale.io.casefile.Boundary;
import subscale.io.casefile.Case;
import subscale.io.casefile.MethodSection;
import subscale.io.casefile.SolverSection;
import subscale.io.casefile.TimeSection;
import subscale.parallel.precondition.FourierLayout;
import subscale.parallel.precondition.Strategy;

/** What a case describes, before any rank allocates anything: the mesh, the equations and the way to solve them. */
public record Setup(Case input, Mesh mesh, Model model, Problem problem, Strategy strategy) {
    public static Setup of(Case input) {
        Mesh mesh = mesh(input);
        input.sampling().probes().forEach((name, x) -> requireInside(input, mesh, "probes." + name, List.of(x)));
        input.sampling().lines().forEach((name, line) -> {
            requireInside(input, mesh, "lines." + name + ".from", List.of(line.from()));
            requireInside(input, mesh, "lines." + name + ".to", List.of(line.to()));
            requireInside(input, mesh, "lines." + name, line.points());
        });
        Model model = Model.of(input);
        Conditions conditions = model.conditions();
        Problem problem = new Problem(
                model.fields(),
                input.time().steady() ? model.steadyForm() : model.weakForm(),
                conditions.surfaces(),
                conditions.prescribed(),
                conditions.floating(),
                input.physics().bulkVelocity(),
                input.physics().bulkDirection(),
                model.flow().map(IncompressibleFlow::memory).orElse(List.of()),
                model.flow().map(IncompressibleFlow::cushion).orElse(Expr.ZERO));
        return new Setup(input, mesh, model, problem, strategy(input, mesh));
    }

    private static Mesh mesh(Case input) {
        Mesh mesh = input.mesh().mesh();
        if (input.method().spaces() == MethodSection.Spaces.DIV_CONFORMING) {
            return mesh.divConforming();
        }
        return input.method().quadrature() == MethodSection.Quadrature.REDUCED ? mesh.withReducedQuadrature() : mesh;
    }

    private static void requireInside(Case input, Mesh mesh, String key, List<List<Double>> points) {
        for (List<Double> x : points) {
            if (mesh.locate(x).isEmpty()) {
                throw input.refusal(key, "the point " + x + " is outside the domain");
            }
        }
    }

    private static Strategy strategy(Case input, Mesh mesh) {
        return switch (input.solver().preconditioner()) {
            // Without a mass term, convection is too much to leave out.
            case AUTO ->
                input.time().steady() && Strategy.fastest(mesh) == Strategy.KRONECKER
                        ? Strategy.SCHWARZ
                        : Strategy.fastest(mesh);
            case KRONECKER -> {
                if (!mesh.isBox() || !mesh.isDivConforming()) {
                    throw input.refusal(
                            "solver.preconditioner",
                            "\"kronecker\" needs div-conforming spaces on a box. Use \"auto\".");
                }
                yield Strategy.KRONECKER;
            }
            case SCHWARZ -> Strategy.SCHWARZ;
            case FOURIER -> {
                if (FourierLayout.of(mesh).isEmpty()) {
                    throw input.refusal(
                            "solver.preconditioner",
                            "\"fourier\" needs " + FourierLayout.NEEDS + ". Use \"auto\" or \"schwarz\".");
                }
                yield Strategy.FOURIER;
            }
        };
    }

    /** The model's flow, for the parts of a run that exist only where there is one. */
    public IncompressibleFlow flow() {
        return model.flow().orElseThrow();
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

    public Backend backend() {
        return input.solver().kernels() == SolverSection.Kernels.PLAIN ? Backend.PLAIN : Backend.fastest();
    }

    public StepControl stepControl() {
        TimeSection time = input.time();
        double unlimited = Double.POSITIVE_INFINITY;
        return new StepControl(
                time.end(),
                time.step().orElse(time.maxStep().orElse(unlimited)),
                time.courant().orElse(unlimited));
    }

    /** Whether this is a plane channel: viscous, with walls at rest in y and periodic otherwise. */
    public boolean isChannel() {
        return mesh.isBox() && input.boundaries().keySet().equals(Set.of("ymin", "ymax")) && isViscousWithinWalls();
    }

    private boolean isViscousWithinWalls() {
        return model.flow().filter(flow -> flow.viscosity() > 0).isPresent()
                && input.boundaries().values().stream().allMatch(Boundary::isWallAtRest);
    }

    public Optional<Duct> duct() {
        if (isChannel()) {
            return Optional.of(Duct.channel(halfHeight()));
        }

        return RoundDuct.of(mesh).filter(pipe -> isViscousWithinWalls()).map(Duct::of);
    }

    /** Half the distance between the y sides. */
    public double halfHeight() {
        return mesh.patch(0).axis(1).length() / 2;
    }
}
