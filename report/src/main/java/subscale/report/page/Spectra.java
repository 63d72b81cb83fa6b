package subscale.report.page;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.page.Overlay.Column;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;
import subscale.report.verdict.ChannelFindings;

/** One-dimensional spectra at the heights of the first run that has any. */
final class Spectra {
    private static final String TABLE = "spectrum";

    /** How far, as a ratio, another source's y+ may be from the height of a figure. */
    private static final double NEAR = 1.25;

    private Spectra() {}

    static void addTo(Page page, Subject subject) {
        Optional<Source> first = subject.runs().stream()
                .filter(run -> !ChannelFindings.hasNoFluctuations(run))
                .map(Run::data)
                .filter(run -> heights(run).findAny().isPresent())
                .findFirst();
        if (first.isEmpty()) {
            return;
        }
        page.paragraph(Label.of("Spectral densities in wall units: the integral over *kh* is the variance, so boxes of"
                + " different sizes can be compared."));
        for (int n : heights(first.get()).toArray()) {
            add(page, subject, height(first.get(), n), "x", "Streamwise");
            add(page, subject, height(first.get(), n), "z", "Spanwise");
        }
    }

    private static void add(Page page, Subject subject, double yPlus, String direction, String adjective) {
        List<Column> columns = Stream.of("uu", "vv", "ww", "pp")
                .map(name -> Column.of(name, "*E*^{+}_{*" + name + "*}"))
                .toList();
        new Overlay(
                        "spectrum-" + direction + "-yplus-" + Math.round(yPlus),
                        Label.of(adjective + " spectra at *y*^{+} = " + Numbers.of(yPlus, 3) + "."),
                        TABLE,
                        "k",
                        Axis.log(Label.of("*k*_{*" + direction + "*}*h*")),
                        Axis.log(Label.of("*E*^{+}")),
                        columns)
                .addTo(page, near(subject.results(), yPlus, direction), near(subject.references(), yPlus, direction));
    }

    /** Each source with only its spectrum nearest to a height, which its label then gives. */
    static List<Source> near(List<Source> sources, double yPlus, String direction) {
        return sources.stream()
                .map(source -> heights(source)
                        .boxed()
                        .filter(n -> Math.abs(Math.log(height(source, n) / yPlus)) < Math.log(NEAR))
                        .min(Comparator.comparingDouble(n -> Math.abs(height(source, n) - yPlus)))
                        .flatMap(n -> Optional.ofNullable(source.tables().get("spectrum_" + direction + "_" + n))
                                .filter(table -> table.rows() > 1)
                                .map(table -> new Source(
                                        source.label() + ", y⁺ = " + Numbers.of(height(source, n), 3),
                                        Map.of(TABLE, density(table)),
                                        Map.of())))
                        .orElseGet(() -> new Source(source.label(), Map.of(), Map.of())))
                .toList();
    }

    /** The files hold the variance of each mode, which depends on the spacing of the modes. */
    private static Table density(Table modes) {
        double[] k = modes.column("k");
        Table table = Table.of("k", k);
        for (String name : modes.names()) {
            if (!name.equals("k")) {
                table = table.with(name, Overlay.times(1 / (k[1] - k[0]), aboveRounding(modes.column(name))));
            }
        }
        return table;
    }

    /** Leaves out modes that are zero by symmetry, such as the shortest wave of quadratic splines. */
    static double[] aboveRounding(double[] energy) {
        double floor =
                1e-16 * Arrays.stream(energy).filter(Double::isFinite).max().orElse(0);
        return Arrays.stream(energy).map(e -> e > floor ? e : Double.NaN).toArray();
    }

    private static IntStream heights(Source source) {
        return IntStream.iterate(0, n -> Double.isFinite(height(source, n)), n -> n + 1);
    }

    private static double height(Source source, int n) {
        return source.scalar("spectrum_" + n + "_y_plus");
    }
}
