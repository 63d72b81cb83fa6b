package subscale.report.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class ChartTest {
    private static final Label Q = Label.of("*q*");

    @ParameterizedTest
    @CsvSource({
        "false, 0, 20, q, 0 5 10 15 20",
        "false, -0.2, 0.3, q, −0.2 −0.1 0 0.1 0.2 0.3",
        "false, 0.003, 0.004, q × 103, 3.0 3.2 3.4 3.6 3.8 4.0",
        "true, 1, 400, q, 100 101 102",
        "true, 1, 20, q, 1 2 5 10 20",
        "true, 2, 6, q, 2 3 4 5 6"
    })
    void ticksAreRoundNumbers(boolean logarithmic, double from, double to, String title, String numbers) {
        Scale scale = Scale.of(new Axis(Q, logarithmic, from, to), DoubleStream.empty(), 0);
        assertThat(scale.title().text()).isEqualTo(title);
        assertThat(scale.ticks().stream().filter(Scale.Tick::isMajor).map(tick -> tick.label()
                        .text()))
                .containsExactly(numbers.split(" "));
    }

    @Test
    void thinningKeepsEndsAndSpikes() {
        double[] x = IntStream.range(0, 1_000_000).asDoubleStream().toArray();
        double[] y = new double[x.length];
        y[123_457] = 9;
        y[777_777] = -4;
        Curve thin = Curve.of(Q, Style.line(0), x, y).thinned();
        assertThat(thin.x).hasSizeLessThan(803).isSorted().contains(0, 123_457, 777_777, 999_999);
        assertThat(thin.y).contains(9, -4);
    }

    @Test
    void aBandSpansItsHalfWidthEachWay() throws Exception {
        Curve curve = Curve.of(Label.of(""), Style.line(0), new double[] {0, 1}, new double[] {5, 5})
                .withBand(new double[] {1, 1});
        var paths = parse(new Chart(Axis.linear(Q), Axis.linear(Q).between(0, 10), List.of(curve)))
                .getElementsByTagName("path");
        // The plot is 230 high, and only the band has no outline.
        String band = IntStream.range(0, paths.getLength())
                .mapToObj(i -> (Element) paths.item(i))
                .filter(path -> path.getAttribute("stroke").equals("none"))
                .findFirst()
                .orElseThrow()
                .getAttribute("d");
        String[] numbers = band.replaceAll("[MLZ]", " ").trim().split(" +");
        var heights = IntStream.range(0, numbers.length / 2)
                .mapToDouble(i -> Double.parseDouble(numbers[2 * i + 1]))
                .summaryStatistics();
        assertThat(heights.getMax() - heights.getMin()).isEqualTo(230 * 2 / 10.0);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1", "NaN, 2", "1e308, -1e308", "1e-320, 2e-320", "1e140, 1", "Infinity, -3"})
    void anyDataAndAnyTextGiveValidSvg(double first, double second) throws Exception {
        double[] values = {first, second};
        Curve curve = Curve.of(Label.plain("<b>&*_{x}\u0001"), Style.line(0), values, values);
        for (Axis axis : List.of(Axis.linear(Q), Axis.log(Q))) {
            Chart chart = new Chart(axis, axis, List.of(curve));
            assertThat(parse(chart).getTextContent()).contains("<b>&*_{x}\uFFFD");
            assertThat(chart.draw("test").svg()).doesNotContain("NaN", "Infinity", "∞");
        }
    }

    private static Element parse(Chart chart) throws Exception {
        return DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(chart.draw("test").svg())))
                .getDocumentElement();
    }
}
