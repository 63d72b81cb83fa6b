package subscale.io.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import subscale.core.geometry.Measure;
import subscale.core.geometry.build.Airfoil;

/** One section, as different sources write it. */
class AirfoilFileTest {
    private static final int SIDE = 16;

    private static Stream<String> points(IntStream indices, double chord, String between) {
        return indices.mapToObj(i -> Math.PI * i / SIDE)
                .map(a -> String.format(
                        Locale.ROOT,
                        "%.6f%s%.6f",
                        chord * (1 + Math.cos(a)) / 2,
                        between,
                        chord * Math.sin(a) * (0.04 * (1 - Math.cos(a)) + 0.02 * Math.sin(a))));
    }

    private static String selig(double chord, String between) {
        return points(IntStream.rangeClosed(0, 2 * SIDE), chord, between).collect(Collectors.joining("\n"));
    }

    private static double area(String text) {
        return Measure.of(new Airfoil(AirfoilFile.parse("a.dat", text), 1, 0, 2, 0, List.of(16, 1, 1))
                .layout()
                .coarse());
    }

    static Stream<String> forms() {
        return Stream.of(
                "NACA 64 A 010\n" + selig(1, "\t") + "\n\nMeasured in 1990\n",
                "x,y\n" + selig(100, ","),
                "\"x\";\"y\"\n" + selig(1, ";").replace('.', ','),
                points(IntStream.rangeClosed(-2 * SIDE, 0).map(i -> -i), 1, " ")
                        .collect(Collectors.joining("\n"))
                        .replace("0.", "."),
                "A wing\n 17. 17.\n\n"
                        + Stream.concat(
                                        points(IntStream.rangeClosed(0, SIDE).map(i -> SIDE - i), 1, "  "),
                                        points(IntStream.rangeClosed(SIDE, 2 * SIDE), 1, "  "))
                                .collect(Collectors.joining("\n")));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void allFormsGiveOneShape(String text) {
        assertThat(area(text)).isCloseTo(area(selig(1, " ")), within(1e-5));
    }

    @Test
    void refusesWhatIsNoAirfoil() {
        assertThatThrownBy(() -> area("x,y\n" + selig(1, ",").replaceFirst("1.000000", "NaN")))
                .hasMessageContaining("a.dat:2: expected the x and y");
        assertThatThrownBy(() -> area(selig(1, ",").replaceAll("-([0-9.]+)", "($1)")))
                .hasMessageContaining("expected the x and y");
        assertThatThrownBy(() -> area(selig(1, " ").replace("0.500000 0.06", "0.5oo 0.06")))
                .hasMessageContaining("a.dat:9: expected the x and y");
        assertThatThrownBy(() -> area(selig(1, " ").substring(0, 400)))
                .hasMessageContaining("from the trailing edge to the nose and back");
        assertThatThrownBy(() -> area("A wing\n17 17\n"
                        + points(IntStream.range(SIDE, 2 * SIDE), 1, " ").collect(Collectors.joining("\n"))))
                .hasMessageContaining("announces 34 points");
    }
}
