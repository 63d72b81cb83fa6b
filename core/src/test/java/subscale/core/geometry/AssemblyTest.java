package subscale.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.geometry.build.Annulus;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.geometry.build.Revolution;
import subscale.core.geometry.build.Spacing;
import subscale.core.geometry.build.Wedge;
import subscale.core.spline.Basis;

class AssemblyTest {
    private static final Basis LINE = Basis.open(1, new double[] {0, 0, 1, 1});
    private static final Basis ARC = Basis.open(2, new double[] {0, 0, 0, 1, 1, 1});

    /** From x, y and w of each control point. */
    private static Shape flat(Basis u, Basis v, double... points) {
        DoubleStream.Builder net = DoubleStream.builder();
        for (int i = 0; i < points.length; i += 3) {
            double w = points[i + 2];
            net.add(w * points[i]).add(w * points[i + 1]).add(0).add(w);
        }
        return new Shape(List.of(u, v), net.build().toArray());
    }

    private static Shape rectangle(double x, double y, double width, double height, Basis v) {
        DoubleStream.Builder points = DoubleStream.builder();
        for (int j = 0; j < v.functions(); j++) {
            double level = y + height * v.greville(j);
            points.add(x).add(level).add(1).add(x + width).add(level).add(1);
        }
        return flat(LINE, v, points.build().toArray());
    }

    /** A whole ring as one patch, with u round it. */
    private static Shape ring(double inner, double outer, double factor, DoubleSupplier error) {
        double[] knots = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
        double shift = error.getAsDouble();
        knots[3] += shift;
        knots[4] += shift;
        DoubleStream.Builder points = DoubleStream.builder();
        for (double r : new double[] {inner, outer}) {
            for (int i = 0; i < 9; i++) {
                double w = i % 2 == 0 ? 1 : Math.sqrt(0.5);
                points.add(r / w * Math.cos(i * Math.PI / 4) + error.getAsDouble())
                        .add(r / w * Math.sin(i * Math.PI / 4) + error.getAsDouble())
                        .add(factor * (w + error.getAsDouble()));
            }
        }
        return flat(
                Basis.open(2, DoubleStream.of(knots).map(knot -> factor * knot).toArray()),
                LINE,
                points.build().toArray());
    }

    private static Mesh mesh(Shape... shapes) {
        return Assembly.of(List.of(shapes), Map.of());
    }

    private static void assertRefused(String message, Shape... shapes) {
        assertThatThrownBy(() -> mesh(shapes))
                .isInstanceOf(GeometryException.class)
                .hasMessageContaining(message);
    }

    @Test
    void roundedRingsWithOtherRangesAndWeightsBecomeWatertight() {
        Random random = new Random(1);
        DoubleSupplier error = () -> 1e-5 * (random.nextDouble() - 0.5);
        Mesh mesh = mesh(ring(1, 2, 1, error), ring(2, 3, 7, error));
        assertThat(mesh.joints()).hasSize(3);
        assertThat(mesh.boundaries()).containsOnlyKeys("patch1_vmin", "patch2_vmax");
        assertThat(Measure.of(mesh)).isCloseTo(8 * Math.PI, within(1e-4));
        for (Joint joint : mesh.joints()) {
            Sheet a = new Sheet(mesh.patch(joint.first().patch()), joint.first().side());
            Sheet b =
                    new Sheet(mesh.patch(joint.second().patch()), joint.second().side());
            for (double s = 0; s <= 1; s += 1.0 / 32) {
                assertThat(a.position(s, 0)).containsExactly(b.position(s, 0), within(2e-14));
            }
        }
    }

    @Test
    void hundredsOfPatchesJoinAndRepeat() {
        int n = 20;
        List<Shape> shapes = new ArrayList<>();
        Map<String, List<Face>> names = Map.of("left", new ArrayList<>(), "right", new ArrayList<>());
        for (int p = 0; p < n * n; p++) {
            shapes.add(rectangle(p % n, p / n, 1, 1, LINE));
            names.get("left").add(new Face(p, Side.XMIN));
            names.get("right").add(new Face(p, Side.XMAX));
        }
        Mesh mesh = Assembly.of(shapes, names);
        assertThat(mesh.joints()).hasSize(2 * n * (n - 1));
        assertThat(mesh.boundary("left")).hasSize(n);
        Mesh periodic = Assembly.periodic(mesh, "right", "left");
        assertThat(periodic.joints()).filteredOn(Joint::periodic).hasSize(n);
        assertThat(periodic.boundaries()).hasSize(2 * n).doesNotContainKeys("left", "right");
        assertThatThrownBy(() -> Assembly.periodic(mesh, "left", "patch1_vmin")).hasMessageContaining("translate");
    }

    /** Its faces are squares, which fit in four ways. Those of a half ring are also translates. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 60, 180, 270})
    void theRotationOfASectorIsFoundFromItsSides(double degrees) {
        CoarseMesh square = new CoarseMesh(
                Mesh.box(List.of(CoarseMesh.interval(0, 1, false), CoarseMesh.interval(1, 2, false))),
                List.of(List.of(Spacing.uniform(1), Spacing.uniform(1))));
        Mesh mesh =
                Revolution.of(square, 0, 6, 2, Optional.of(new Wedge(degrees))).coarse();
        Rotation sector = mesh.sector().orElseThrow();
        assertThat(sector.axis()).containsExactly(1.0, 0.0, 0.0);
        assertThat(Math.toDegrees(sector.angle())).isCloseTo(degrees, within(1e-10));
        assertThat(sector.advance()).isZero();
        assertThat(Triples.norm(sector.around(new double[3]))).isLessThan(1e-12);
        assertThat(Measure.of(mesh)).isCloseTo(1.5 * sector.angle(), within(1e-10));
        assertThat(mesh.periods()).isEmpty();
    }

    @Test
    void aListedInterfaceMayBeARotation() {
        Shape quarter =
                new Annulus(1, 2, 4, 1).layout().coarse().patch(1).shape().orElseThrow();
        Mesh mesh = Assembly.of(
                List.of(quarter),
                Map.of(),
                List.of(1),
                List.of(new Assembly.Pair(new Face(0, Side.XMIN), new Face(0, Side.XMAX))));
        assertThat(mesh.sector().orElseThrow().angle()).isCloseTo(Math.PI / 2, within(1e-12));
    }

    @Test
    void aThinLayerKeepsBothSides() {
        Mesh mesh = mesh(rectangle(0, 0, 1, 1e-6, LINE), rectangle(0, 1e-6, 1, 1, LINE));
        assertThat(mesh.joints()).hasSize(1);
        assertThat(mesh.boundaries()).hasSize(6);
    }

    @Test
    void curvesThatOnlyGrazeAreBoundaries() {
        assertThat(mesh(ring(0.5, 1, 1, () -> 0), rectangle(1, -1, 1, 2, LINE)).boundaries())
                .hasSize(6);
    }

    @Test
    void sidesThatTouchMustMatch() {
        Shape square = rectangle(0, 0, 1, 1, LINE);
        Basis split = Basis.open(1, new double[] {0, 0, 0.3, 1, 1});
        assertRefused("side umax of patch 1 and side umin of patch 2 touch", square, rectangle(1, 0, 1, 2, LINE));
        assertRefused("corners differ", square, rectangle(1, 0.9, 1, 1, LINE));
        assertRefused("degrees differ", square, rectangle(1, 0, 1, 1, ARC));
        assertRefused("knots", square, rectangle(1, 0, 1, 1, split));
        assertRefused("overlap", square, rectangle(0.5, 0, 0.5, 1, LINE));
    }

    @Test
    void faultyPatchesAreNamed() {
        Shape square = rectangle(5, 5, 1, 1, LINE);
        assertRefused("patch 2 is folded", square, flat(LINE, LINE, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0.49, 0.49, 1));
        assertRefused("patch 2 has no area", square, flat(LINE, LINE, 0, 0, 1, 1, 0, 1, 2, 0, 1, 3, 0, 1));
        assertRefused("positive weight", flat(LINE, LINE, 0, 0, 1, 1, 0, -1, 0, 1, 1, 1, 1, 1));
        double[] bent = square.net();
        bent[14] = 0.1;
        assertRefused("patch 1 is a surface in space", new Shape(square.axes(), bent));
    }

    @Test
    void pointsAreFoundInsideOnWallsOnInterfacesAndAtAPole() {
        Mesh disc = mesh(ring(0, 1, 1, () -> 0), ring(1, 2, 3, () -> 0));
        assertThat(disc.boundaries()).containsOnlyKeys("patch2_vmax");
        Mesh rod = new Mesh(
                disc.patches().stream()
                        .map(patch -> new Patch(List.of(patch.axis(0), LINE, LINE), patch.shape()))
                        .toList(),
                disc.joints(),
                disc.boundaries());
        assertThat(Measure.of(rod)).isCloseTo(4 * Math.PI, within(1e-10));
        for (double r : new double[] {0, 1e-7, 0.3, 1, 1 + 1e-7, 1.7, 2}) {
            for (int i = 0; i < 24; i++) {
                double[] x = {r * Math.cos(i * Math.PI / 12), r * Math.sin(i * Math.PI / 12), 0.25};
                Location found = rod.locate(List.of(x[0], x[1], x[2])).orElseThrow();
                double[] parameters =
                        found.parameters().stream().mapToDouble(t -> t).toArray();
                assertThat(rod.patch(found.patch()).position(parameters)).containsExactly(x, within(1e-11));
            }
        }
        assertThat(disc.locate(List.of(-2.000001, 0.0))).map(Location::patch).isEqualTo(Optional.of(1));
        assertThat(disc.locate(List.of(1.42, 1.42))).isEmpty();
        assertThat(rod.locate(List.of(1.0, 1.0, 1.1))).isEmpty();
    }
}
