package subscale.parallel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Problem;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.Region;
import subscale.core.physics.flow.Backflow;
import subscale.core.physics.flow.FlowBoundaries;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.ControlNet;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

/** The kernels on NURBS patches, against identities that hold on any shape. */
class CurvedPatchTest {
    /** A quarter of the ring 1 < r < 2; in three dimensions twisted and bent, and left-handed. */
    private static Shape quarterRing(int dimension) {
        Basis arc = Basis.open(2, new double[] {0, 0, 0, 3, 3, 3});
        Basis straight = Basis.open(1, new double[] {-1, -1, 1, 1});
        double[][] corners = {{1, 0, 1}, {1, 1, Math.sqrt(0.5)}, {0, 1, 1}};
        DoubleStream.Builder net = DoubleStream.builder();
        for (int k = 0; k < dimension - 1; k++) {
            for (int r = 1; r <= 2; r++) {
                for (double[] corner : corners) {
                    double w = corner[2] * (1 + 0.3 * k * r) * 2;
                    double z = k * (1 + 0.2 * r * corner[0]);
                    net.add(w * (r * corner[0] + 0.2 * k * corner[1]))
                            .add(w * r * corner[1])
                            .add(w * z)
                            .add(w);
                }
            }
        }
        return new Shape(
                dimension == 2 ? List.of(arc, straight) : List.of(arc, straight, straight),
                net.build().toArray());
    }

    private static Mesh mesh(String kind, int degree) {
        Shape shape = quarterRing(kind.equals("solid") ? 3 : 2);
        List<Basis> axes = new ArrayList<>(List.of(
                Basis.of(Basis.stretchedBreaks(0, 3, 5, 0.7), degree, degree - 1, false),
                Basis.of(Basis.stretchedBreaks(-1, 1, 3, 0.4), degree, degree - 1, false)));
        if (!kind.equals("flat")) {
            axes.add(Basis.of(Basis.stretchedBreaks(-1, 1, 3, 0.5), degree, degree - 1, false));
        }
        List<Face> faces = Stream.of(Side.values())
                .limit(2L * axes.size())
                .map(side -> new Face(0, side))
                .toList();
        return new Mesh(List.of(new Patch(axes, Optional.of(shape))), List.of(), Map.of("all", faces));
    }

    /** The coefficients of the field (x, y, z), which every NURBS patch holds exactly. */
    private static double[] identityField(Domain domain) {
        double[] positions = ControlNet.positions(domain.space());
        double[] vector = domain.vectors().create();
        int fields = domain.space().fields();
        for (int point = 0; point < domain.space().points(); point++) {
            System.arraycopy(positions, 3 * point, vector, point * fields, fields - 1);
        }
        return vector;
    }

    @ParameterizedTest
    @CsvSource({"flat, 2", "flat, 4", "extruded, 2", "solid, 2", "solid, 3"})
    void aLinearFieldHasItsGradientAndNoLaplacian(String kind, int degree) {
        Mesh mesh = mesh(kind, degree);
        int n = mesh.dimension();
        ThreadRanks.run(3, ranks -> {
            Domain domain = new Domain(ranks, mesh, n + 1, 0, Backend.fastest());
            Field u = new Field("u", 0, n, n, true);
            Vec value = u.value().minus(Vec.of(n, d -> Coordinate.along(d).expr()));
            Mat gradient = u.jacobian().minus(Mat.isotropic(n, Expr.ONE));
            List<Expr> errors = List.of(
                    value.dot(value), gradient.contract(gradient), u.laplacian().dot(u.laplacian()));
            Inputs inputs = Inputs.of(identityField(domain), 0);
            for (Kernels kernels : List.of(domain.kernels(), domain.kernels().plain())) {
                assertThat(new Integrals(kernels, kernels.volume(), errors).totals(inputs))
                        .containsOnly(new double[] {0}, within(1e-20));
            }
        });
    }

    /** Green's identity ties the Laplacian, the gradient, the normal and both measures together. */
    @ParameterizedTest
    @ValueSource(strings = {"flat", "extruded", "solid"})
    void greensIdentityHoldsForAnyField(String kind) {
        Mesh mesh = mesh(kind, 3);
        int n = mesh.dimension();
        Domain domain = new Domain(new SerialCommunicator(), mesh, 1, 0, Backend.fastest());
        Inputs inputs =
                Inputs.of(new Random(1).doubles(domain.vectors().length()).toArray(), 0);
        Field f = new Field("f", 0, 1, n, true);
        double[] inside = domain.integrate(
                Region.gauss(domain.space(), 12),
                List.of(f.scalar().times(f.laplacian().get(0)), f.gradient().dot(f.gradient())),
                inputs);
        Expr flux = f.scalar().times(f.gradient().dot(Normal.vector(n)));
        List<Region> faces = Region.surface(domain.space(), mesh.boundary("all")).stream()
                .map(face -> new Region(
                        face.block(),
                        face.elements(),
                        face.rules().stream()
                                .map(rule -> rule.size() > 1 ? Rule.gauss(12) : rule)
                                .toList(),
                        face.side()))
                .toList();
        assertThat(inside[0] + inside[1]).isCloseTo(domain.integrate(faces, List.of(flux), inputs)[0], within(1e-9));
        if (!kind.equals("solid")) {
            assertThat(domain.volume()).isCloseTo(0.75 * Math.PI * (n - 1), within(1e-8));
        }
    }

    @ParameterizedTest
    @CsvSource({"flat, 3", "extruded, 2", "solid, 2"})
    void theMatrixWithBoundaryTermsIsTheDerivativeOfTheResidual(String kind, int degree) {
        Mesh mesh = mesh(kind, degree);
        int n = mesh.dimension();
        IncompressibleFlow flow = IncompressibleFlow.rbvms(0.002, Vec.of(n, d -> Expr.ONE), 36);
        FlowBoundaries terms = new FlowBoundaries(flow);
        Vec g = Vec.of(n, d -> Coordinate.along(d).expr());
        List<Surface> surfaces = List.of(
                new Surface(List.of(new Face(0, Side.YMIN)), terms.weak(g, FlowBoundaries.Part.WHOLE, 16, true)),
                new Surface(List.of(new Face(0, Side.YMAX)), terms.weak(g, FlowBoundaries.Part.NORMAL, 16, false)),
                new Surface(
                        List.of(new Face(0, Side.XMAX)),
                        terms.pressure(Expr.ONE)
                                .plus(flow.velocity()
                                        .load(Backflow.load(
                                                OptionalDouble.of(0.5), List.of(), flow.velocity(), Expr.ZERO)))));
        Problem problem = new Problem(
                flow.fields(), flow.weakForm(), new BoundaryTerms(List.of(), surfaces, OptionalInt.empty()));
        ThreadRanks.run(2, ranks -> {
            Domain domain = new Domain(ranks, mesh, n + 1, 0, Backend.PLAIN);
            DistributedEquations equations = new DistributedEquations(domain, problem);
            double[] x = FlowBox.random(domain, 1);
            double[] direction = FlowBox.random(domain, 2);
            Function<double[], Inputs> at =
                    state -> Inputs.of(state, 0).with(Level.RATE, state).stepping(0.3, 1, 1);
            DistributedMatrix matrix = new DistributedMatrix(domain, problem, 0);
            matrix.assemble(at.apply(x));
            double[] error = domain.vectors().create();
            matrix.multiply(direction, error);
            double size = domain.vectors().norm(error);
            for (double step : new double[] {1e-6, -1e-6}) {
                double[] moved = domain.vectors().create();
                double[] residual = domain.vectors().create();
                Vectors.combine(moved, x, step, direction);
                equations.residual(at.apply(moved), residual);
                Vectors.add(error, -0.5 / step, residual);
            }
            assertThat(domain.vectors().norm(error)).isLessThan(1e-8 * size);
        });
    }
}
