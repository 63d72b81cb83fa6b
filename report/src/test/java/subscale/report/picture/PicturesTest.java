package subscale.report.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.FieldSeries;
import subscale.io.output.FieldWriter;
import subscale.io.output.Lattice;
import subscale.io.output.Quantity;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.SerialCommunicator;

class PicturesTest {
    private static final int RADIAL = 5;
    private static final int AROUND = 41;

    @TempDir
    private Path folder;

    /** Half of the ring 1 ≤ r ≤ 2, extruded along z; the second half is left-handed. */
    private static double[] point(int patch, int n) {
        double r = 1 + n % RADIAL / (RADIAL - 1.0);
        double angle = (patch == 0 ? 1 : -1) * Math.PI * (n / RADIAL % AROUND) / (AROUND - 1);
        int layer = n / RADIAL / AROUND;
        return new double[] {r * Math.cos(angle), r * Math.sin(angle), layer};
    }

    private static double speed(double x, double y, double z) {
        return 10 + x + 2 * y + 5 * z;
    }

    private static void fill(FieldWriter opened, int layers, UnaryOperator<double[]> vector) {
        try (FieldWriter writer = opened) {
            for (int patch : new int[] {0, 1}) {
                double[] values = IntStream.range(0, layers * AROUND * RADIAL)
                        .mapToObj(n -> point(patch, n))
                        .map(vector)
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
                writer.write(patch, new int[3], new int[] {layers, AROUND, RADIAL}, values);
            }
            writer.commit();
        }
    }

    @Test
    void theStreamlinesOfAVortexAreCirclesBetweenTheTwoWalls() {
        RunFolder run = RunFolder.at(folder);
        Lattice lattice = new Lattice(1, AROUND, RADIAL);
        FieldSeries series = FieldSeries.open(
                new SerialCommunicator(), run, List.of(lattice, lattice), List.of(Quantity.vector("velocity")));
        fill(series.coordinates(), 1, x -> x);
        fill(series.snapshot(7, 0.7), 1, x -> new double[] {-1e-9 * x[1], 1e-9 * x[0], 0});
        MeanPlane plane = MeanPlane.of(run).orElseThrow();
        assertThat(plane.outline()).hasSize(4).allSatisfy(edge -> assertThat(
                        radii(edge).getMax() - radii(edge).getMin())
                .isLessThan(2e-3));
        // A line may break within a pixel of a wall, and then stops others within half a spacing of it.
        assertThat(plane.views().get(0).streamlines())
                .filteredOn(line -> Math.abs(radii(line).getMax() - 1.5) < 0.5 - 2.0 / 30)
                .hasSizeBetween(6, 8)
                .allSatisfy(line -> {
                    assertThat(radii(line).getMax() - radii(line).getMin()).isLessThan(1e-4);
                    assertThat(line.x()[line.x().length - 1]).as("it closes").isEqualTo(line.x()[0]);
                    assertThat(line.x()[0] * line.y()[1] - line.y()[0] * line.x()[1])
                            .as("its sense")
                            .isPositive();
                });
    }

    /** Two squares side by side, of which the second counts its rows from the other end. */
    @Test
    void aHugePlaneIsDrawnFromASampleThatKeepsItsEdges() {
        int n = 520;
        RunFolder run = RunFolder.at(folder);
        Lattice lattice = new Lattice(1, n, n);
        FieldSeries series = FieldSeries.open(
                new SerialCommunicator(), run, List.of(lattice, lattice), List.of(Quantity.vector("velocity")));
        for (boolean points : List.of(true, false)) {
            try (FieldWriter writer = points ? series.coordinates() : series.snapshot(7, 0.7)) {
                for (int patch : new int[] {0, 1}) {
                    double[] values = new double[3 * n * n];
                    for (int i = 0; i < n * n; i++) {
                        int row = patch == 0 ? i / n : n - 1 - i / n;
                        values[3 * i] = patch + i % n / (n - 1.0);
                        values[3 * i + 1] = row / (n - 1.0);
                    }
                    writer.write(patch, new int[3], new int[] {1, n, n}, values);
                }
                writer.commit();
            }
        }
        List<PlaneValues> cut = Slices.read(run, slices -> slices.cut(slices.plane(2, 0.5, 0, 1), "velocity", 1))
                .orElseThrow();
        assertThat(cut).allSatisfy(patch -> assertThat(Arrays.equals(patch.values(), patch.up()))
                .isTrue());
        assertThat(cut.stream().mapToInt(patch -> patch.values().length).sum())
                .isBetween(Slices.MOST_POINTS / 5, Slices.MOST_POINTS);
        Picture.Extent across = Pictures.extent(0, cut, PlaneValues::across);
        assertThat(across.length()).isEqualTo(2);
        assertThat(Outline.of(cut, across, Pictures.extent(1, cut, PlaneValues::up)))
                .hasSize(6);
    }

    private static DoubleSummaryStatistics radii(Polyline line) {
        return IntStream.range(0, line.x().length)
                .mapToDouble(i -> Math.hypot(line.x()[i], line.y()[i]))
                .summaryStatistics();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void everyPixelOfACurvedDomainHasTheColourOfItsValue(int layers) throws IOException {
        RunFolder run = RunFolder.at(folder);
        assertThat(Pictures.of(run, false, Double.NaN)).isEmpty();
        Lattice lattice = new Lattice(layers, AROUND, RADIAL);
        FieldSeries series = FieldSeries.open(
                new SerialCommunicator(), run, List.of(lattice, lattice), List.of(Quantity.vector("velocity")));
        fill(series.coordinates(), layers, x -> x);
        fill(series.snapshot(7, 0.7), layers, x -> new double[] {0, -speed(x[0], x[1], x[2]), 0});

        assertThat(Pictures.of(run, true, Double.NaN).get(0).caption()).contains(" at iteration ");
        Picture picture = Pictures.of(run, false, Double.NaN).get(0);
        assertThat(picture.caption()).startsWith("Speed").endsWith("t = 0.7.");
        assertThat(picture.up().length()).isCloseTo(4, within(1e-12));
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(picture.png()));
        int middle = layers / 2;
        for (int j = 0; j < image.getHeight(); j += 7) {
            for (int i = 0; i < image.getWidth(); i += 7) {
                double x = -2 + 4 * (i + 0.5) / image.getWidth();
                double y = 2 - 4 * (j + 0.5) / image.getHeight();
                double fromMiddle = Math.abs(Math.hypot(x, y) - 1.5);
                double fraction = (speed(x, y, middle) - picture.low()) / (picture.high() - picture.low());
                if (fromMiddle > 0.51) {
                    assertThat(image.getRGB(i, j)).isZero();
                } else if (fromMiddle < 0.49) {
                    assertThat(image.getRGB(i, j))
                            .isIn(
                                    ColourMap.SEQUENTIAL.argb(fraction - 1e-6),
                                    ColourMap.SEQUENTIAL.argb(fraction + 1e-6));
                }
            }
        }
    }
}
