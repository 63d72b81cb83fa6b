package subscale.report.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import subscale.io.output.Table;

class WallCurveTest {
    private static final double[] ALONG_X = {1, 0, 0};

    private static Table wall(int rows, IntToDoubleFunction x, IntToDoubleFunction y, IntToDoubleFunction z) {
        return Table.of(
                List.of("x", "y", "z", "area"),
                Stream.of(x, y, z, row -> 1)
                        .map(column ->
                                IntStream.range(0, rows).mapToDouble(column).toArray())
                        .toArray(double[][]::new));
    }

    @Test
    void aCircleIsMeasuredInDegreesFromItsFront() {
        Table circle = wall(
                360,
                i -> 700 - 1e-3 * Math.cos(Math.toRadians(i)),
                i -> 1e-3 * Math.sin(Math.toRadians(i)) - 40,
                i -> 0);
        WallCurve curve = WallCurve.of(circle, ALONG_X, false);
        assertThat(curve.table().column(curve.abscissa())[300]).isCloseTo(60, within(1e-4));
        assertThat(curve.at(700.0005)).isCloseTo(120, within(1e-3));
        assertThat(curve.pieces()).containsExactly(0, 360);
        assertThat(WallCurve.of(circle, new double[] {0, -1, 0}, false).table().column(WallCurve.ANGLE)[90])
                .isCloseTo(0, within(1e-4));
        assertThat(WallCurve.of(circle, new double[] {0, 0, 1}, false).abscissa())
                .isEqualTo(WallCurve.DISTANCE);
    }

    @Test
    void twoWallsUnderOneNameAreNotJoined() {
        WallCurve curve = WallCurve.of(wall(60, i -> i % 30, i -> i < 30 ? 0 : 3, i -> 0), ALONG_X, false);
        assertThat(curve.abscissa()).isEqualTo("x");
        assertThat(curve.pieces()).containsExactly(0, 30, 60);
    }

    @Test
    void aSurfaceIsAveragedAcrossTheStream() {
        WallCurve curve = WallCurve.of(wall(12, i -> i % 4, i -> 0, i -> i), ALONG_X, true);
        assertThat(curve.table().column("z")).containsExactly(4, 5, 6, 7);
    }
}
