package subscale.parallel.precondition.split;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.build.BackwardStep;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.Cylinder;
import subscale.core.geometry.build.Hill;
import subscale.core.geometry.build.Pipe;
import subscale.core.geometry.build.Refinement;
import subscale.core.kernel.LinearKernel;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.comm.ThreadRanks;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.FlowBox;

/** Each solver is given the product of its operator with a random vector, which holds every wavelength. */
class SplitPartsTest {
    private static Mesh mesh(String name) {
        return switch (name) {
            case "pipe" -> refined(new Pipe(1, 2, 0.6, 24, 5, 4, false).layout());
            case "cylinder" -> refined(new Cylinder(2.2, 0.41, 0.2, 0.2, 0.05, 16, 4, 6).layout());
            case "step" -> refined(new BackwardStep(1, 1, 3, 9, 10, 14, 10, 10, 0).layout());
            case "hill" ->
                refined(new Hill(1, 9, 3.035, 24, 6)
                        .layout()
                        .extruded(CoarseMesh.interval(0, 2, true), 5, "back", "front"));
            default -> FlowBox.mesh(name, 2, 1);
        };
    }

    private static Mesh refined(CoarseMesh coarse) {
        return new Refinement(0, List.of(2, 2, 2), Optional.empty(), Map.of()).apply(coarse);
    }

    /** What a test on a space of one field finds, which every rank must agree on. */
    private static double on(int ranks, Mesh mesh, Function<Domain, Double> test) {
        double[] found = new double[1];
        ThreadRanks.run(ranks, comm -> found[0] = test.apply(new Domain(comm, mesh, 1, 0, Backend.PLAIN)));
        return found[0];
    }

    /** Exact on boxes. The step has a re-entrant corner, and the cylinder's patches are coarse and bent. */
    @ParameterizedTest
    @CsvSource({"5p 4w 2p, 1e-12", "1p 3w, 1e-12", "step, 0.05", "hill, 0.02", "pipe, 0.05", "cylinder, 0.2"})
    void linesInvertTheMassMatrixAlikeOnAnyRanks(String name, double bound) {
        Function<Domain, Double> error = domain -> {
            Expr mass = new Laplacian(domain.mesh(), List.of()).mass();
            double[] x = FlowBox.random(domain, 1);
            double[] found = domain.load(domain.kernels().volume(), mass, Inputs.of(x, 0));
            LineSolver.ofMass(new LineLayout(domain), mass, new int[0]).solve(found);
            Vectors.add(found, -1, x);
            return domain.vectors().norm(found) / domain.vectors().norm(x);
        };
        double serial = on(1, mesh(name), error);
        assertTrue(serial < bound, "error " + serial);
        assertEquals(serial, on(3, mesh(name), error), 1e-12);
    }

    /** The pipe is rational, the hill has repeated knots, and three ranks cut both into uneven blocks. */
    @ParameterizedTest
    @CsvSource({"pipe", "hill", "5p 4w 2p"})
    void stencilsGiveWhatASweepGives(String name) {
        ThreadRanks.run(3, ranks -> {
            Domain domain = new Domain(ranks, mesh(name).with(Mesh.GaussPoints.BY_DIRECTION), 4, 0, Backend.fastest());
            Field u = new Field("velocity", 0, 3, 3, true);
            Field p = new Field("pressure", 3, 1, 3, false);
            Expr form = u.load(p.gradient().plus(u.value()))
                    .plus(p.test().gradient().dot(u.value()));
            Inputs inputs = Inputs.of(FlowBox.random(domain, 1), 0);
            double[] found = domain.vectors().create();
            new LinearKernel(domain.kernels(), domain.kernels().volume(), form).addTo(found, inputs);
            domain.ghosts().accumulate(found);
            assertArrayEquals(domain.load(domain.kernels().volume(), form, inputs), found, 1e-12);
        });
    }

    /** Single precision limits it. */
    @ParameterizedTest
    @CsvSource({"hill, '', 3", "pipe, outlet, 2", "cylinder, outlet, 1", "3w 4p 6w, '', 7"})
    void theModalSolveIsExact(String name, String open, int ranks) {
        Laplacian laplacian = laplacian(name, open);
        Extrusion extrusion = Extrusion.of(laplacian).orElseThrow();
        double error = on(
                ranks, laplacian.mesh(), domain -> error(domain, laplacian, new ModalPressure(domain, extrusion), 1));
        assertTrue(error < 1e-4, "error " + error);
    }

    @ParameterizedTest
    @CsvSource({"hill, '', 1", "pipe, outlet, 5", "cylinder, outlet, 2", "10w 10w 10w, '', 16"})
    void threeMultigridSolvesGainADigit(String name, String open, int ranks) {
        Laplacian laplacian = laplacian(name, open);
        double error = on(
                ranks,
                laplacian.mesh(),
                domain -> error(domain, laplacian, new MultigridPressure(domain, laplacian), 3));
        assertTrue(error < 0.1, "error " + error);
    }

    private static Laplacian laplacian(String name, String open) {
        Mesh mesh = mesh(name);
        return new Laplacian(mesh, open.isEmpty() ? List.<Face>of() : mesh.boundary(open));
    }

    /** The larger relative error, in the operator's own norm, of a rough solution and of a smooth one. */
    private static double error(Domain domain, Laplacian laplacian, PressureSolver solver, int solves) {
        double[] ones = domain.vectors().create();
        Arrays.fill(ones, 1);
        solver.rebuild(ones);
        Function<double[], double[]> operator = x -> {
            Inputs inputs = Laplacian.inputs(ones).with(Level.STATE, x);
            double[] product = domain.load(domain.kernels().volume(), laplacian.stiffness(), inputs);
            Vectors.add(
                    product,
                    1,
                    domain.load(Region.surface(domain.space(), laplacian.open()), laplacian.robin(), inputs));
            return product;
        };
        Function<double[], double[]> inverse = b -> {
            double[] atPoints = Arrays.copyOf(b, domain.space().ownedPoints());
            solver.solve(atPoints);
            double[] x = Arrays.copyOf(atPoints, b.length);
            domain.ghosts().update(x);
            return x;
        };
        double[] rough = FlowBox.random(domain, 1);
        double worst = 0;
        for (double[] x : List.of(rough, inverse.apply(smoothLoad(domain, laplacian, rough)))) {
            double[] b = operator.apply(x);
            double[] error = x.clone();
            for (int solve = 0; solve < solves; solve++) {
                Vectors.add(error, -1, inverse.apply(operator.apply(error)));
            }
            worst = Math.max(
                    worst,
                    domain.vectors().dot(error, operator.apply(error))
                            / domain.vectors().dot(x, b));
        }
        return Math.sqrt(worst);
    }

    private static double[] smoothLoad(Domain domain, Laplacian laplacian, double[] source) {
        double[] centred = source.clone();
        domain.removeMean(centred, 0);
        return domain.load(domain.kernels().volume(), laplacian.mass(), Inputs.of(centred, 0));
    }

    @Test
    void anApplicationIsLinearAndAllocatesNothing() {
        ThreadRanks.run(1, ranks -> {
            DistributedEquations equations = FlowBox.equations(ranks, mesh("hill"), Backend.PLAIN);
            Domain domain = equations.domain();
            Split split = new Split(equations, new FlowBlocks(equations.problem()), false);
            split.rebuild(FlowBox.inputs(FlowBox.random(domain, 1), FlowBox.random(domain, 2)));
            double[] a = FlowBox.random(domain, 3);
            double[] b = FlowBox.random(domain, 4);
            double[][] images = new double[3][a.length];
            split.apply(a, images[0]);
            split.apply(b, images[1]);
            Vectors.add(a, -3, b);
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long before = thread.getCurrentThreadAllocatedBytes();
            split.apply(a, images[2]);
            assertEquals(0, thread.getCurrentThreadAllocatedBytes() - before);
            Vectors.add(images[0], -3, images[1]);
            Vectors.add(images[0], -1, images[2]);
            assertEquals(
                    0, domain.vectors().norm(images[0]), 1e-4 * domain.vectors().norm(images[2]));
        });
    }
}
