package subscale.core.geometry.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Face;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.space.Block;
import subscale.core.space.ControlNet;
import subscale.core.space.Index;
import subscale.core.space.Numbering;
import subscale.core.space.Selection;
import subscale.core.spline.Basis;

class RefinementTest {
    private static final double PI = Math.PI;

    static Stream<Arguments> builders() {
        return Stream.of(
                Arguments.of(new Pipe(0.5, 3, 0.6, 8, 2, 2, false), PI * 0.75, "wall", 3 * PI, 5),
                Arguments.of(new Pipe(2, 1, 0.9, 4, 1, 3, true), 4 * PI, "wall", 4 * PI, 5),
                Arguments.of(new Annulus(1, 3, 8, 2), 8 * PI, "inner", 2 * PI, 4),
                Arguments.of(
                        new Cylinder(2.2, 0.41, 0.2, 0.2, 0.05, 8, 3, 4), 0.902 - PI / 400, "cylinder", PI / 10, 5),
                Arguments.of(new Cylinder(30, 16, 8, 7, 0.5, 8, 2, 5), 480 - PI / 4, "inlet", 16, 12),
                Arguments.of(new Cylinder(30, 16, 8, 7, 0.5, 16, 2, 5, 1.5, true), 480 - PI / 4, "outlet", 16, 12),
                Arguments.of(new Cylinder(3, 9, 1.5, 1.1, 1, 8, 2, 5), 27 - PI, "outlet", 9, 5),
                Arguments.of(new BackwardStep(1, 2, 3, 10, 2, 5, 2, 3, 0), 36, "step", 4, 3),
                Arguments.of(new BackwardStep(1, 2, 3, 10, 2, 5, 4, 3, 0.1), 36, "step", 4, 3),
                Arguments.of(new BackwardStep(0.5, 0.5, 0, 30, 2, 5, 2, 3, 0), 30, "inlet", 0.5, 2),
                Arguments.of(new Ramp(0.2, 1, 2, 3, 45, 1, 2, 3, 2), 6.1, "ramp", Math.sqrt(2), 3),
                Arguments.of(new Ramp(0, 1, 2, 1, -45, 1, 2, 3, 2), 2.5, "outlet", 2, 2));
    }

    @Test
    void aStepIsFinestOnItsFloorsAndBesideItsShearLayer() {
        Mesh mesh = new Refinement(0, List.of(2, 2, 2), Optional.empty(), Map.of())
                .apply(new BackwardStep(0.01, 0.05, 0.03, 0.1, 2, 5, 9, 12, 2e-4).layout());
        for (int patch = 0; patch < 3; patch++) {
            Basis y = mesh.patch(patch).axis(1);
            assertEquals(patch == 0 ? 0.02 : 0.004, y.width(0) / y.length(), 1e-9);
        }
        Basis below = mesh.patch(0).axis(1);
        assertEquals(below.width(0), below.width(8), 1e-9);
    }

    @ParameterizedTest
    @MethodSource("builders")
    void aBuilderHasItsExactSizeAndStaysConforming(
            Builder builder, double measure, String boundary, double extent, int patches) {
        CoarseMesh layout = builder.layout();
        List<Face> faces = layout.coarse().boundary(boundary);
        Map<Face, Double> grading = new HashMap<>();
        faces.forEach(face -> grading.put(face, 1.5));
        Mesh mesh = new Refinement(1, List.of(3, 2, 2), Optional.empty(), grading).apply(layout);
        assertThat(mesh.patches()).hasSize(patches);
        assertThat(mesh.boundaries().keySet()).noneMatch(name -> name.startsWith("patch"));
        assertEquals(measure, Measure.of(mesh), 1e-9 * measure);
        assertEquals(
                extent,
                faces.stream()
                        .mapToDouble(face -> Measure.of(mesh.patch(face.patch()), face.side()))
                        .sum(),
                1e-9 * extent);
        assertWatertight(mesh);
    }

    @Test
    void theHillFollowsThePublishedProfile() {
        Mesh mesh = new Refinement(1, List.of(2, 2), Optional.empty(), Map.of())
                .apply(new Hill(2, 9, 3.035, 20, 3).layout());
        Patch patch = mesh.patch(0);
        assertThat(patch.axes()).map(Basis::degree).containsExactly(3, 2, 0);
        assertThat(patch.axes()).map(Basis::elements).containsExactly(40, 6, 1);
        assertThat(mesh.joints()).singleElement().matches(Joint::periodic);
        // The points in millimetres through which the published spline was laid.
        double[][] points = {{0, 28}, {2, 28}, {9, 27}, {14, 24}, {20, 19}, {30, 11}, {40, 4}, {54, 0}, {100, 0}};
        for (double[] point : points) {
            for (double x : new double[] {point[0], 252 - point[0]}) {
                double at = patch.axis(0).breakAt(0) + x / 252 * patch.axis(0).length();
                assertArrayEquals(new double[] {x / 14, point[1] / 14, 0}, patch.position(at, 0, 0), 1e-9);
            }
        }
        assertShapeKept(patch, net(mesh, 0));
    }

    @Test
    void theSmoothHillIsQuadraticGradedAndNearTheExactOne() {
        Refinement plain = new Refinement(0, List.of(2, 2), Optional.empty(), Map.of());
        Patch exact = plain.apply(new Hill(1, 9, 3.035, 80, 3).layout()).patch(0);
        Patch smooth =
                plain.apply(new Hill(1, 9, 3.035, 80, 3, 3.5, true).layout()).patch(0);
        Basis along = smooth.axis(0);
        assertThat(along.functions()).isEqualTo(82);
        assertThat(along.width(40) / along.width(0)).isBetween(3.45, 3.55);
        for (int i = 0; i <= 500; i++) {
            double at = along.length() * i / 500;
            assertArrayEquals(exact.position(at, 0, 0), smooth.position(at, 0, 0), 5e-4);
        }
    }

    @Test
    void twoCubesStayConformingInEveryOrientation() {
        int[][] orders = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
        Map<Face, Double> grading =
                Map.of(new Face(0, Side.YMIN), 2.0, new Face(1, Side.ZMAX), 1.0, new Face(1, Side.XMIN), 0.5);
        for (int[] order : orders) {
            for (int flips = 0; flips < 8; flips++) {
                Mesh coarse = Assembly.of(List.of(cube(0, orders[0], 0), cube(1, order, flips)), Map.of());
                assertThat(coarse.joints()).hasSize(1);
                assertWatertight(
                        new Refinement(1, List.of(1, 2, 1), Optional.empty(), grading).apply(CoarseMesh.of(coarse)));
            }
        }
    }

    /** A unit cube with a knot off the middle of each coordinate, whose parameter d runs along order[d]. */
    private static Shape cube(double shift, int[] order, int flips) {
        double[] knot = {0.2, 0.3, 0.6};
        List<Basis> axes = IntStream.range(0, 3)
                .mapToObj(d -> Basis.of(
                        new double[] {0, (flips >> d & 1) == 0 ? knot[order[d]] : 1 - knot[order[d]], 1}, 1, 0, false))
                .toList();
        DoubleStream.Builder net = DoubleStream.builder();
        Index.of(d -> 3).forEach(at -> {
            double[] x = {shift, 0, 0, 1};
            for (int d = 0; d < 3; d++) {
                double t = axes.get(d).greville(at.get(d));
                x[order[d]] += (flips >> d & 1) == 0 ? t : 1 - t;
            }
            DoubleStream.of(x).forEach(net);
        });
        return new Shape(axes, net.build().toArray());
    }

    @Test
    void halvesSpansAndKeepsTheContinuityOfTheShape() {
        CoarseMesh layout = CoarseMesh.of(Assembly.of(List.of(cube(0, new int[] {0, 1, 2}, 0)), Map.of()));
        Patch patch = new Refinement(2, List.of(3, 3, 3), Optional.of(List.of(2, 1, 0)), Map.of())
                .apply(layout)
                .patch(0);
        assertArrayEquals(
                new double[] {0, 0.05, 0.1, 0.15, 0.2, 0.4, 0.6, 0.8, 1},
                IntStream.rangeClosed(0, 8).mapToDouble(patch.axis(0)::breakAt).toArray(),
                1e-14);
        assertThat(patch.axes()).map(Basis::functions).containsExactly(4 + 3 + 6, 4 + 3 + 12, 4 + 3 + 18);
    }

    @Test
    void gradesTowardsOneEndByTanh() {
        CoarseMesh layout = new Annulus(1, 2, 4, 5).layout();
        Mesh mesh =
                new Refinement(0, List.of(2, 2), Optional.empty(), Map.of(new Face(2, Side.YMAX), 2.0)).apply(layout);
        assertThat(mesh.patches()).allSatisfy(patch -> assertThat(patch.axis(1).breakAt(4))
                .isCloseTo(Math.tanh(1.6) / Math.tanh(2), within(1e-14)));
    }

    @Test
    void aChainThatMeetsItselfReversedIsGradedAtBothEnds() {
        CoarseMesh plain = CoarseMesh.of(Mesh.box(
                List.of(CoarseMesh.interval(0, 1, false), Basis.of(new double[] {0, 0.25, 0.75, 1}, 1, 0, false))));
        Joint twist = new Joint(
                new Face(0, Side.XMIN), new Face(0, Side.XMAX), List.of(0, 1, 2), List.of(false, true, false), true);
        Basis axis = new Refinement(2, List.of(2, 2), Optional.empty(), Map.of(new Face(0, Side.YMIN), 2.0))
                .apply(plain.with(new Mesh(plain.coarse().patches(), List.of(twist), Map.of())))
                .patch(0)
                .axis(1);
        assertThat(axis.width(0)).isLessThan(0.03);
        IntStream.range(0, 12).forEach(e -> assertEquals(axis.width(e), axis.width(11 - e), 1e-14));
    }

    /** Each patch is still its shape, and the copies of a shared control point are one point with one weight. */
    private static void assertWatertight(Mesh mesh) {
        Numbering numbering = new Numbering(mesh);
        Map<Long, double[]> points = new HashMap<>();
        for (int p = 0; p < mesh.patches().size(); p++) {
            int patch = p;
            double[] net = net(mesh, p);
            Selection all = all(mesh, p);
            all.extent().forEach(at -> {
                int first = Shape.WIDTH * (int) all.extent().flatten(at);
                double[] point = {net[first], net[first + 1], net[first + 2], net[first + 3]};
                double[] earlier = points.putIfAbsent(numbering.number(patch, all.function(at)), point);
                if (earlier != null && !mesh.patch(patch).axis(2).isPeriodic()) {
                    assertArrayEquals(earlier, point, 1e-10);
                }
            });
            if (!mesh.patch(p).axis(2).isPeriodic()) {
                assertShapeKept(mesh.patch(p), net);
            }
        }
    }

    private static void assertShapeKept(Patch patch, double[] net) {
        Shape fine = new Shape(patch.axes(), net);
        Random random = new Random(1);
        for (int i = 0; i < 10; i++) {
            double[] at = patch.axes().stream()
                    .mapToDouble(axis -> axis.breakAt(0) + random.nextDouble() * axis.length())
                    .toArray();
            assertArrayEquals(patch.position(at), fine.position(at), 1e-10);
        }
    }

    private static Selection all(Mesh mesh, int patch) {
        return Selection.touching(Block.whole(mesh, patch), mesh.patch(patch));
    }

    private static double[] net(Mesh mesh, int patch) {
        return ControlNet.of(mesh.patch(patch), all(mesh, patch));
    }
}
