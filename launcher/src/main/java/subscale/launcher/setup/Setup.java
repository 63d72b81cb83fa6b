package subscale.launcher.setup;

import subscale.io.casefile.MethodSection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.Problem;
import subscale.core.form.PseudoTime;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.RoundDuct;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.solve.StepControl;
import subscale.core.space.Numbering;
import subscale.io.casefile.Boundary;
import subscale.io.casefile.Case;
import subscale.io.casefile.SolverSection;
import subscale.io.casefile.TimeSection;
import subscale.parallel.precondition.FourierLayout;
import subscale.parallel.precondition.Strategy;

/** What a case describes, before any rank allocates anything: the mesh, the equations and the way to solve them. */
public record Setup(Case input, Mesh mesh, IncompressibleFlow flow, Problem problem, Strategy strategy) {
    public static Setup of(Case input) {
        Mesh mesh = input.mesh().mesh();
        input.sampling().probes().forEach((name, x) -> requireInside(input, mesh, "probes." + name, List.of(x)));
        input.sampling().lines().forEach((name, line) -> {
            requireInside(input, mesh, "lines." + name + ".from", List.of(line.from()));
            requireInside(input, mesh, "lines." + name + ".to", List.of(line.to()));
            requireInside(input, mesh, "lines." + name, line.points());
        });
        boolean controlled = input.physics().bulkVelocity().isPresent();
        Vec force = input.physics().forcing().isPresent()
                ? new Field("velocity", 0, mesh.dimension(), mesh.dimension(), true, Level.FORCE).value()
                : Vec.of(
                        mesh.dimension(),
                        i -> controlled && i == input.physics().bulkDirection()
                                ? Parameter.DRIVING_FORCE.expr()
                                : input.physics().force().get(i));
        IncompressibleFlow flow = new IncompressibleFlow(
                input.physics().viscosity(), force, input.method().stabilisation(), input.method().formulation() == MethodSection.Formulation.SUPG);
        Conditions conditions = Conditions.of(input, mesh, flow);
        Problem problem = new Problem(
                flow.fields(),
                input.time().steady() ? PseudoTime.form(flow.weakForm(), flow.fields()) : flow.weakForm(),
                conditions.surfaces(),
                conditions.prescribed(),
                conditions.open()
                        ? OptionalInt.empty()
                        : OptionalInt.of(flow.pressure().first()),
                input.physics().bulkVelocity(),
                input.physics().bulkDirection());
        return new Setup(input, mesh, flow, problem, strategy(input, mesh));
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
            case AUTO -> Strategy.fastest(mesh);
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

    public int fields() {
        return Field.count(problem.fields());
    }

    /** The number of spline coefficients, fixed ones included. */
    public long unknowns() {
        return new Numbering(mesh).count() * fields();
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
        return flow.viscosity() > 0 && input.boundaries().values().stream().allMatch(Boundary::isWallAtRest);
    }

    public Optional<Duct> duct() {
        if (isChannel()) {
            return Optional.of(new Duct(0, halfHeight(), halfHeight()));
        }

        return RoundDuct.of(mesh)
                .filter(pipe -> isViscousWithinWalls())
                .map(pipe -> new Duct(2, pipe.radius(), pipe.radius() / 2));
    }

    /** Half the distance between the y sides. */
    public double halfHeight() {
        return mesh.patch(0).axis(1).length() / 2;
    }
}
