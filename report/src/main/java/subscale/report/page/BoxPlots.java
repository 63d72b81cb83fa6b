package subscale.report.page;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;
import subscale.report.page.Overlay.Column;
import subscale.report.reference.ReferenceData;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/** The shell spectrum and the structure functions of a periodic box. Kolmogorov's laws are drawn in 3D only. */
final class BoxPlots {
    private static final String TABLE = ReferenceData.SPECTRUM;
    private static final String DENSITY = ReferenceData.DENSITY;
    private static final String COMPENSATED = "compensated";
    private static final double KOLMOGOROV = 1.5;

    /** The constant of the two-thirds law, over that of the spectrum. */
    private static final double TWO_THIRDS = 1.315;

    private final Page page;
    private final Source first;
    private final boolean hasLaws;

    private BoxPlots(Page page, Source first) {
        this.page = page;
        this.first = first;
        hasLaws = first.scalar("dimension") == 3 && first.scalar("dissipation") > 0;
    }

    private static Optional<BoxPlots> of(Page page, Subject subject) {
        return subject.runs().stream().filter(Run::isBox).findFirst().map(run -> new BoxPlots(page, run.data()));
    }

    static void spectra(Page page, Subject subject) {
        of(page, subject).ifPresent(plots -> plots.addSpectra(subject));
    }

    static void structureFunctions(Page page, Subject subject) {
        of(page, subject).ifPresent(plots -> plots.addStructureFunctions(subject));
    }

    private void addSpectra(Subject subject) {
        page.paragraph(Label.of("Energy in spherical shells, per unit wave number, up to the cut-off of the mesh."
                + " spectrum.csv also has the mean flow and the incomplete shells beyond the cut-off. Shaded bands are"
                + " 95 % intervals."));
        List<Source> runs = subject.results().stream().map(BoxPlots::resolved).toList();
        List<Source> references =
                subject.references().stream().map(this::compensated).toList();
        double[] k = runs.stream()
                .flatMap(run -> run.column(TABLE, "k").stream())
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        Axis x = Axis.log(Label.of("*k*"));
        double level = KOLMOGOROV * Math.pow(first.scalar("dissipation"), 2.0 / 3);
        new Overlay(
                        "energy-spectrum",
                        Label.of("Energy spectrum."),
                        TABLE,
                        "k",
                        x,
                        Axis.log(Label.of("*E*(*k*)")),
                        List.of(Column.of(DENSITY, "")))
                .addTo(page, runs, references, law("1.5 *ε*^{2/3}*k*^{−5/3}", k, at -> level * Math.pow(at, -5.0 / 3)));
        boolean scaled = references.stream().anyMatch(source -> !source.tables().isEmpty());
        new Overlay(
                        "compensated-spectrum",
                        Label.of("Compensated spectrum, which is level in an inertial range."
                                + (scaled ? " References are scaled with the dissipation of the first run." : "")),
                        TABLE,
                        "k",
                        x,
                        fromZero("*E*(*k*) *k*^{5/3} / *ε*^{2/3}"),
                        List.of(Column.of(COMPENSATED, "")))
                .addTo(page, runs, references, law("Kolmogorov constant, 1.5", k, at -> KOLMOGOROV));
    }

    private void addStructureFunctions(Subject subject) {
        page.paragraph(Label.of("Moments of the difference of the velocity along a separation *r*, between knots and"
                + " midpoints. Periodicity makes the third moment zero at half the side."));
        double[] r = first.column(Source.PROFILES, "r").orElse(new double[0]);
        double level = TWO_THIRDS * KOLMOGOROV * Math.pow(first.scalar("dissipation"), 2.0 / 3);
        structure("second", "s2", Axis.log(Label.of("*S*_{2}(*r*)")))
                .addTo(page, subject, law("2.0 (*εr*)^{2/3}", r, at -> level * Math.pow(at, 2.0 / 3)));
        Label third = Label.of(first.scalar("dissipation") > 0 ? "−*S*_{3}(*r*) / (*εr*)" : "*S*_{3}(*r*)");
        structure("third", first.scalar("dissipation") > 0 ? "s3_compensated" : "s3", Axis.linear(third))
                .addTo(page, subject, law("The 4/5 law", r, at -> 0.8));
    }

    private static Overlay structure(String order, String column, Axis y) {
        return new Overlay(
                "structure-" + order,
                Label.of("Longitudinal structure function of the " + order + " order."),
                Source.PROFILES,
                "r",
                Axis.log(Label.of("*r*")),
                y,
                List.of(Column.of(column, "")));
    }

    private static Axis fromZero(String markup) {
        return Axis.linear(Label.of(markup)).between(0, Double.NaN);
    }

    /** A straight guide across some rising abscissas, if the laws apply. */
    private Curve[] law(String markup, double[] across, DoubleUnaryOperator value) {
        if (!hasLaws || across.length == 0) {
            return new Curve[0];
        }
        double[] ends = {across[0], across[across.length - 1]};
        return new Curve[] {
            Curve.of(
                    Label.of(markup),
                    Style.GUIDE,
                    ends,
                    Arrays.stream(ends).map(value).toArray())
        };
    }

    /** The shells from the first to the cut-off, without those that hold only round-off. */
    private static Source resolved(Source run) {
        Table all = run.tables().get(TABLE);
        if (all == null) {
            return run;
        }
        double[] k = all.column("k");
        double[] density = Spectra.aboveRounding(all.column(DENSITY));
        int[] rows = IntStream.range(1, k.length)
                .filter(row -> k[row] <= run.scalar("cutoff") * (1 + 1e-9) && density[row] > 0)
                .toArray();
        double[][] columns = all.names().stream()
                .map(all::column)
                .map(column ->
                        IntStream.of(rows).mapToDouble(row -> column[row]).toArray())
                .toArray(double[][]::new);
        return new Source(run.label(), Map.of(TABLE, Table.of(all.names(), columns)), Map.of());
    }

    private Source compensated(Source reference) {
        double[] k = reference.column(TABLE, "k").orElse(new double[0]);
        double scale = Math.pow(first.scalar("dissipation"), 2.0 / 3);
        Optional<Table> table = reference.column(TABLE, DENSITY).map(density -> Table.of("k", k)
                .with(DENSITY, density)
                .with(
                        COMPENSATED,
                        IntStream.range(0, k.length)
                                .mapToDouble(i -> density[i] * Math.pow(k[i], 5.0 / 3) / scale)
                                .toArray()));
        return new Source(
                reference.label(), table.map(found -> Map.of(TABLE, found)).orElse(Map.of()), Map.of());
    }
}
