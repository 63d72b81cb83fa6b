package subscale.io.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.geometry.Face;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;
import subscale.core.geometry.build.GridFit;
import subscale.io.BadInputException;

/** Grids that are written here, in every form. */
class Plot3dTest {
    /** A block and the position of each of its points. */
    private record Points(List<Integer> size, Function<int[], double[]> position) {
        DoubleStream coordinates() {
            int ni = size.get(0);
            int nj = size.get(1);
            return IntStream.range(0, size.size()).boxed().flatMapToDouble(c -> IntStream.range(0, count())
                    .mapToDouble(i -> position.apply(new int[] {i % ni, i / ni % nj, i / ni / nj})[c]));
        }

        int count() {
            return size.stream().reduce(1, (a, b) -> a * b);
        }
    }

    private static Points block(Function<int[], double[]> position, Integer... size) {
        return new Points(List.of(size), position);
    }

    private static String text(Points... blocks) {
        return blocks.length + "\n"
                + Stream.of(blocks)
                        .flatMap(block -> block.size.stream())
                        .map(String::valueOf)
                        .collect(Collectors.joining(" "))
                + "\n"
                + Stream.of(blocks)
                        .flatMapToDouble(Points::coordinates)
                        .mapToObj(String::valueOf)
                        .collect(Collectors.joining(" "));
    }

    private static GeometryFile read(Points... blocks) {
        return GeometryFile.parse("a.xyz", text(blocks));
    }

    private static Points ring(int n) {
        return block(
                at -> new double[] {
                    (1 + at[1] / 2.0) * Math.cos(2 * Math.PI * at[0] / n),
                    (1 + at[1] / 2.0) * Math.sin(2 * Math.PI * at[0] / n)
                },
                n + 1,
                3);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aRingClosesOnItselfAndConvergesAtFourthOrder(int degree) {
        double[] errors = IntStream.of(32, 64)
                .mapToDouble(n -> {
                    Mesh mesh = GeometrySource.of("a", text(ring(n)))
                            .assemble(new GridFit(degree, 1, 40, 0))
                            .mesh();
                    assertThat(mesh.boundaries()).containsOnlyKeys("block1_jmin", "block1_jmax");
                    assertThat(mesh.elements()).isEqualTo(2L * n);
                    assertThat(Measure.of(mesh)).isCloseTo(3 * Math.PI, withinPercentage(0.01));
                    return IntStream.range(0, 4 * n)
                            .mapToDouble(
                                    i -> Math.abs(Triples.norm(mesh.patch(0).position(i / 4.0, 0, 0)) - 1))
                            .max()
                            .orElseThrow();
                })
                .toArray();
        assertThat(errors[1]).isLessThan(1e-5).isLessThan(errors[0] / 13);
    }

    @Test
    void reportsHowFarACoarserFitIsFromThePoints() {
        GeometryFile file = GeometrySource.of("a", text(ring(64))).assemble(new GridFit(2, 4, 40, 0));
        double furthest = IntStream.range(0, 64)
                .mapToDouble(i -> Math.abs(Triples.norm(file.mesh().patch(0).position(i, 2, 0)) - 2))
                .max()
                .orElseThrow();
        assertThat(file.mesh().elements()).isEqualTo(16);
        assertThat(file.fit().get("block1_jmax").value()).isCloseTo(furthest, withinPercentage(1));
    }

    /** The neighbour has no corner of its own, and must still get the knot. */
    @Test
    void keepsASlightCorner() {
        GeometryFile file = read(
                block(at -> new double[] {at[0], 0.1 * Math.max(0, at[0] - 5) * (1 - at[1] / 2.0) + at[1]}, 11, 3),
                block(at -> new double[] {10 - at[1], 2 + at[0]}, 2, 11));
        assertThat(file.mesh().joints()).hasSize(1);
        assertThat(Measure.of(file.mesh())).isCloseTo(30 - 1.25, within(1e-12));
        assertThat(file.fit()).isEmpty();
    }

    @Test
    void splitsACGridAtItsWake() {
        // The square of a half plane with a bump on it.
        Mesh mesh = read(block(
                        at -> {
                            double a = (at[0] - 12) / 6.0;
                            double b = 0.1 * Math.max(0, 1 - a * a) + at[1] / 4.0;
                            return new double[] {a * a - b * b, 2 * a * b};
                        },
                        25,
                        4))
                .mesh();
        assertThat(List.of(mesh.patches().size(), mesh.joints().size())).containsExactly(3, 3);
        assertThat(mesh.boundary("block1_jmin")).containsExactly(new Face(1, Side.YMIN));
    }

    @Test
    void splitsSolidsThatShareAPartOfASide() {
        Mesh mesh = read(
                        block(at -> new double[] {at[0], at[1], at[2]}, 6, 5, 3),
                        block(at -> new double[] {3 - at[2], 1 + at[0], 3 - at[1]}, 4, 2, 3))
                .mesh();
        assertThat(List.of(mesh.patches().size(), mesh.joints().size())).containsExactly(7, 8);
        assertThat(Measure.of(mesh)).isCloseTo(46, within(1e-12));
        assertThat(mesh.boundary("block1_kmax").stream()
                        .mapToDouble(face -> Measure.of(mesh.patch(face.patch()), face.side()))
                        .sum())
                .isCloseTo(14, within(1e-12));
    }

    /** They would otherwise be solved on with a wall between them. */
    @Test
    void refusesCurvedBlocksThatOverlapOrDoNotMeetPointToPoint() {
        for (Points outer : List.of(sector(2, 11, 0), sector(1.7, 8, 0.1))) {
            assertThatThrownBy(() -> read(sector(1, 8, 0), outer))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("lies on or in patch 1 near");
        }
        assertThat(read(sector(1, 8, 0), sector(2.01, 11, 0)).mesh().joints()).isEmpty();
        assertThat(read(sector(1, 8, 0), sector(2, 8, 0)).mesh().joints()).hasSize(1);
    }

    private static Points sector(double inner, int cells, double from) {
        return block(
                at -> new double[] {
                    (inner + at[0] / 4.0) * Math.cos(from + (double) at[1] / cells),
                    (inner + at[0] / 4.0) * Math.sin(from + (double) at[1] / cells)
                },
                5,
                cells + 1);
    }

    @Test
    void leavesOutTheSurfacesThatGmshWritesWithAVolume() {
        Mesh mesh = read(
                        block(at -> new double[] {0, at[0], at[1]}, 2, 2, 1),
                        block(at -> new double[] {at[0], at[1], at[2]}, 3, 2, 2))
                .mesh();
        assertThat(Measure.of(mesh)).isCloseTo(2, within(1e-12));
    }

    @Test
    void readsEveryBinaryForm() {
        for (int form = 0; form < 3 * 32; form++) {
            boolean many = (form & 1) > 0;
            boolean single = (form & 2) > 0;
            int mark = 4 * (form >> 5);
            Points points = new Points(
                    (form & 4) > 0 ? List.of(3, 4, 2) : List.of(3, 4), at -> new double[] {at[0], at[1] / 2.0, at[2]});
            ByteBuffer file =
                    ByteBuffer.allocate(1000).order((form & 8) > 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            if (many) {
                record(file, mark, () -> file.putInt(1));
            }
            record(file, mark, () -> points.size.forEach(file::putInt));
            int blanks = (form & 16) > 0 ? points.count() : 0;
            record(file, mark, () -> {
                points.coordinates().forEach(single ? x -> file.putFloat((float) x) : file::putDouble);
                IntStream.range(0, blanks).forEach(i -> file.putInt(1));
            });
            byte[] bytes = Arrays.copyOf(file.array(), file.position());
            assertThat(Measure.of(GeometrySource.of("a", bytes)
                            .assemble(GeometrySource.USUAL)
                            .mesh()))
                    .as("form " + form)
                    .isCloseTo(3, within(1e-12));
            assertThatThrownBy(() -> GeometrySource.of("a", Arrays.copyOf(bytes, bytes.length - 1)))
                    .hasMessageContaining("cut short");
        }
    }

    private static void record(ByteBuffer file, int mark, Runnable content) {
        int start = file.position();
        file.position(start + mark);
        content.run();
        int length = file.position() - start - mark;
        if (mark == 4) {
            file.putInt(start, length).putInt(length);
        } else if (mark == 8) {
            file.putLong(start, length).putLong(length);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2 2\n-1 2 -1 2\n0 0 1 1",
                "1\r\n2, 2, 1\r\n-1., 2., -1., 2.,\r\n2*0., 2*1., 4*7.5",
                "1 2 2\n-1 2 -1 2 4*0 0 0 1 1",
                "1 2 2\n-1 2 -1 2 4*0 0.5 0.5 1.5 1.5",
                "1\n2 1 2\n-1 2 -1 2 4*0 0 0 1 1",
                "1\n2 2\n-0.1D+01 0.2D+01-0.1D+01 0.2D+01 0 0 1 1 4*1"
            })
    void readsTextAsFortranWritesIt(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_16);
        assertThat(Measure.of(GeometrySource.of("a", bytes)
                        .assemble(GeometrySource.USUAL)
                        .mesh()))
                .isCloseTo(3, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1;2 2 2;0 1 0 1                       | call for 28 numbers, but it has 8
            1;2 2;0 1 0 1;0 0 one 1               | a.xyz:4: expected a number of a Plot3D grid
            1;2 2;0 1 0 1 0 0 1 1 1 1 0 1         | blanked
            1;2 2 1;0 1 0 1 0 0 1 1 0 0 0 1       | a surface in space
            1;2 2;0 1 1 0 0 0 1 1                 | is folded
            """)
    void refuses(String lines, String message) {
        assertThatThrownBy(() -> GeometryFile.parse("a.xyz", lines.replace(';', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
