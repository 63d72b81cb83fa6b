package subscale.core.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.PerElement;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.space.LocalSpace;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** ∫ u·(u + (∇u)u) and the squared norm of ∫ N u + (u·∇N)(∇u)u on each element, against a direct evaluation. */
class ElementKernelTest {
    private static final Rule GAUSS = Rule.gauss(3);

    /** Odd counts along x leave lanes partly filled, and the long rows need several tiles. */
    @ParameterizedTest
    @CsvSource({
        "false, 2, 1, 0, 67",
        "false, 2, 3, 1, 9",
        "false, 3, 2, 1, 35",
        "true, 2, 2, 1, 37",
        "true, 2, 3, 1, 5",
        "true, 3, 2, 1, 5"
    })
    void bothBackendsGiveTheNaiveSums(boolean curved, int n, int degree, int continuity, int alongX) {
        int[] elements = {alongX, 4, 3};
        List<Basis> axes = IntStream.range(0, n)
                .mapToObj(d ->
                        Basis.of(Basis.stretchedBreaks(0, 1, elements[d], 0.8), degree, continuity, !curved && d != 1))
                .toList();
        Mesh mesh = curved ? quarterRing(axes) : Mesh.box(axes);
        LocalSpace space = new LocalSpace(mesh, List.of(Block.whole(mesh, 0).slice(1, 1, 4)), n);
        LocalBlock block = space.blocks().get(0);
        double[] state = new Random(degree).doubles(space.entries(), -1, 1).toArray();
        Field field = new Field("u", 0, n, n, true);
        Vec u = field.value();
        List<PerElement> symbols = Stream.of(
                        PerElement.integral(u.dot(u).plus(u.dot(field.along(u)))),
                        PerElement.squaredNorm(field.test()
                                .value()
                                .dot(u)
                                .plus(field.test().along(u).dot(field.along(u)))))
                .map(PerElement::new)
                .toList();

        for (Backend backend : Backend.values()) {
            Inputs inputs = Inputs.of(state, 0);
            for (PerElement symbol : symbols) {
                ElementKernel kernel =
                        new ElementKernel(new Kernels(space, backend), Region.gauss(space, GAUSS.size()), symbol);
                kernel.evaluate(Inputs.of(new Random(0).doubles(state.length).toArray(), 0));
                kernel.evaluate(inputs);
                kernel.addTo(inputs);
            }
            Index extent = block.block().extent();
            extent.forEach(e -> {
                double[] expected = naive(block, block.block().from().plus(e), state);
                for (int k = 0; k < expected.length; k++) {
                    assertThat(inputs.values(symbols.get(k), block)[(int) extent.flatten(e)])
                            .as("%s, sum %d, %s", backend, k, e)
                            .isCloseTo(expected[k], withinPercentage(1e-7));
                }
            });
        }
    }

    /** A quarter of the ring 1 < r < 2, with weights that vary in every direction. */
    private static Mesh quarterRing(List<Basis> axes) {
        Basis arc = Basis.open(2, new double[] {0, 0, 0, 1, 1, 1});
        Basis straight = Basis.open(1, new double[] {0, 0, 1, 1});
        double[][] corners = {{1, 0, 1}, {1, 1, Math.sqrt(0.5)}, {0, 1, 1}};
        DoubleStream.Builder net = DoubleStream.builder();
        for (int k = 0; k < axes.size() - 1; k++) {
            for (int r = 1; r <= 2; r++) {
                for (double[] corner : corners) {
                    double w = corner[2] * (1 + 0.3 * (k + 1) * r);
                    net.add(w * r * corner[0]).add(w * r * corner[1]);
                    net.add(w * k * (1 + 0.2 * r * corner[0])).add(w);
                }
            }
        }
        Shape shape = new Shape(
                List.of(arc, straight, straight).subList(0, axes.size()),
                net.build().toArray());
        List<Face> faces = Stream.of(Side.values())
                .limit(2L * axes.size())
                .map(side -> new Face(0, side))
                .toList();
        return new Mesh(List.of(new Patch(axes, Optional.of(shape))), List.of(), Map.of("all", faces));
    }

    private static double[] naive(LocalBlock block, Index element, double[] state) {
        Patch patch = block.patch();
        int n = patch.dimension();
        Index first = Index.of(d -> patch.axis(d).first(element.get(d)));
        Index functions = Index.of(d -> patch.axis(d).degree() + 1);
        int[] at = IntStream.range(0, (int) functions.volume())
                .mapToObj(a -> first.plus(functions.unflatten(a)))
                .mapToInt(a -> block.at(a.x(), a.y(), a.z()))
                .toArray();
        DMatrixRMaj coefficients = matrix(n, at.length, (i, a) -> state[block.points()[at[a]] * n + i]);
        DMatrixRMaj vector = new DMatrixRMaj(n, at.length);
        double integral = 0;
        Index points = Index.of(d -> d < n ? GAUSS.size() : 1);
        for (int point = 0; point < points.volume(); point++) {
            Index q = points.unflatten(point);
            DMatrixRMaj weighted = matrix(
                    at.length,
                    n + 1,
                    (a, d) -> block.weight(at[a]) * spline(patch, element, q, functions.unflatten(a), d));
            double[] sums = CommonOps_DDRM.sumCols(weighted, null).data;
            DMatrixRMaj values = matrix(at.length, 1, (a, none) -> weighted.get(a, n) / sums[n]);
            DMatrixRMaj slopes =
                    matrix(at.length, n, (a, d) -> (weighted.get(a, d) - values.get(a) * sums[d]) / sums[n]);
            DMatrixRMaj map = patch.shape().isEmpty()
                    ? CommonOps_DDRM.identity(n)
                    : times(
                            matrix(n, at.length, (i, a) -> block.net()[at[a] * Shape.WIDTH + i] / block.weight(at[a])),
                            slopes);
            double volume = Math.abs(CommonOps_DDRM.det(map));
            for (int d = 0; d < n; d++) {
                volume *= GAUSS.weight(q.get(d), patch.axis(d).width(element.get(d)));
            }
            CommonOps_DDRM.invert(map);
            DMatrixRMaj u = times(coefficients, values);
            DMatrixRMaj upwind = times(slopes, times(map, u));
            DMatrixRMaj advection = times(coefficients, upwind);
            integral += volume * (CommonOps_DDRM.dot(u, u) + CommonOps_DDRM.dot(u, advection));
            CommonOps_DDRM.multAddTransB(volume, u, values, vector);
            CommonOps_DDRM.multAddTransB(volume, advection, upwind, vector);
        }
        return new double[] {
            integral, Arrays.stream(vector.data).map(v -> v * v).sum()
        };
    }

    private static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.mult(a, b, null);
    }

    /** A B-spline's derivative along a parameter, or its value for a direction that the patch does not have. */
    private static double spline(Patch patch, Index element, Index q, Index function, int direction) {
        double product = 1;
        for (int d = 0; d < patch.dimension(); d++) {
            Basis axis = patch.axis(d);
            double x = axis.position(element.get(d), GAUSS.point(q.get(d)));
            product *= axis.evaluate(element.get(d), x, d == direction ? 1 : 0)[function.get(d)];
        }
        return product;
    }

    private static DMatrixRMaj matrix(int rows, int columns, ToDoubleBiFunction<Integer, Integer> entry) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
        for (int i = 0; i < rows * columns; i++) {
            matrix.set(i, entry.applyAsDouble(i / columns, i % columns));
        }
        return matrix;
    }
}
