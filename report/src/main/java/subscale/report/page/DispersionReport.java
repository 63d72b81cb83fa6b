package subscale.report.page;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import subscale.core.analysis.Dispersion;
import subscale.io.hdf5.AtomicFile;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;

/** The tables and plots that set smooth splines against C⁰ elements on the wave and heat equations. */
public final class DispersionReport {
    private static final double TOLERANCE = 0.01;
    private static final double ROUND_OFF = 1e-12;
    private static final Label WAVE_NUMBER = Label.of("*θ*/π");

    private final List<Space> spaces = new ArrayList<>();
    private final double[] theta;

    private enum Equation {
        WAVE("wave", "Phase speed", "*c*^{h}/*c*", "∂*φ*/∂*t* + *c* ∂*φ*/∂*x* = 0"),
        HEAT("heat", "Decay rate", "*ω*^{h}/*ω*", "∂*φ*/∂*t* = *κ* ∂^{2}*φ*/∂*x*^{2}");

        private final String word;
        private final String quantity;
        private final String ratio;
        private final String formula;

        Equation(String word, String quantity, String ratio, String formula) {
            this.word = word;
            this.quantity = quantity;
            this.ratio = ratio;
            this.formula = formula;
        }

        DoubleUnaryOperator ratio(Space space) {
            return this == WAVE ? space.dispersion()::phaseSpeed : space.dispersion()::decayRate;
        }
    }

    private record Space(int degree, boolean smooth, Dispersion dispersion) {
        String column() {
            return (smooth ? "spline_" : "c0_") + degree;
        }

        String name() {
            return degree == 1 ? "linear" : (smooth ? "spline" : "C0") + ", p = " + degree;
        }

        /** Linear splines are linear elements, and are shown once. */
        boolean isShown() {
            return smooth || degree > 1;
        }
    }

    /** For the wave numbers π/points, 2π/points, …, π. */
    public DispersionReport(List<Integer> degrees, int points) {
        theta = IntStream.rangeClosed(1, points)
                .mapToDouble(i -> Math.PI * i / points)
                .toArray();
        for (int degree : degrees.stream().distinct().sorted().toList()) {
            spaces.add(new Space(degree, true, new Dispersion(degree, degree - 1)));
            spaces.add(new Space(degree, false, new Dispersion(degree, 0)));
        }
    }

    /** Writes the files, and tells {@code messages} the summaries. Called by one rank. */
    public void write(Path output, Consumer<String> messages) {
        RunFolder target = RunFolder.at(output);
        List<Path> files = Arrays.stream(Equation.values())
                .map(equation -> output.resolve(equation.word + ".csv"))
                .toList();
        new Housekeeping(target).prepareForTables(files, "theta,spline_");
        var page = new Page();
        for (Equation equation : Equation.values()) {
            Table table = Table.of("theta", theta);
            for (Space space : spaces) {
                table = table.with(
                        space.column(),
                        Arrays.stream(theta).map(equation.ratio(space)).toArray());
            }
            table.writeCsv(output.resolve(equation.word + ".csv"));
            List<List<String>> summary = summary(equation);
            page.paragraph(Label.of(equation.quantity + " of Galerkin's method for " + equation.formula
                    + ", over the exact value. *θ* is the wave number times the spacing of the unknowns, so all bases"
                    + " are compared at equal numbers of unknowns, and *θ* = π is the shortest wave."));
            plot(page, equation, table);
            page.table(summary.stream()
                    .map(row -> row.stream().map(Html::of).toList())
                    .toList());
            page.endSection("The " + equation.word + " equation");
            messages.accept(equation.quantity + " in the " + equation.word + " equation, over the exact value\n"
                    + aligned(summary));
        }
        AtomicFile.writeText(target.report(), page.toHtml("Dispersion of splines and C⁰ elements"));
        new Housekeeping(target).replaceFigures(page.figures(), messages);
        messages.accept("theta is the wave number times the spacing of the unknowns.");
        messages.accept("Tables     " + files.get(0) + ", " + files.get(1));
        messages.accept("Report     " + target.report());
    }

    private List<List<String>> summary(Equation equation) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Basis", "theta = pi/4", "pi/2", "3 pi/4", "pi", "Order", "Unknowns per wave for 1 %"));
        for (Space space : spaces.stream().filter(Space::isShown).toList()) {
            DoubleUnaryOperator ratio = equation.ratio(space);
            List<String> row = new ArrayList<>(List.of(space.name()));
            for (int quarter = 1; quarter <= 4; quarter++) {
                row.add(String.format(Locale.ROOT, "%.8f", Math.abs(ratio.applyAsDouble(quarter * Math.PI / 4))));
            }
            row.add(String.format(Locale.ROOT, "%.1f", Dispersion.order(ratio)));
            row.add(String.format(Locale.ROOT, "%.2f", 2 * Math.PI / Dispersion.resolvedUpTo(ratio, TOLERANCE)));
            rows.add(row);
        }
        return rows;
    }

    private static String aligned(List<List<String>> rows) {
        var text = new StringBuilder();
        for (List<String> row : rows) {
            text.append(String.format(Locale.ROOT, "  %-14s%13s%12s%12s%12s%7s%27s\n", row.toArray()));
        }
        return text.toString();
    }

    private void plot(Page page, Equation equation, Table table) {
        Axis across = Axis.linear(WAVE_NUMBER).between(0, 1);
        double[] all = spaces.stream()
                .flatMapToDouble(space -> Arrays.stream(table.column(space.column())))
                .sorted()
                .toArray();
        // Both families share their axes, to be compared by eye.
        Axis up = Axis.linear(Label.of(equation.ratio))
                .between(equation == Equation.WAVE ? 0 : 0.98, 1.03 * Math.max(1, all[all.length - 1]));
        Axis error = Axis.log(Label.of("|" + equation.ratio + " − 1|")).between(ROUND_OFF, 10);
        for (boolean smooth : List.of(true, false)) {
            List<Curve> ratios = new ArrayList<>();
            ratios.add(Curve.of(Label.plain(""), Style.GUIDE, new double[] {0, 1}, new double[] {1, 1}));
            ratios.addAll(curves(table, smooth, ratio -> ratio));
            page.chart(
                    equation.word + (smooth ? "-splines" : "-c0"),
                    Label.of(equation.quantity
                            + (smooth
                                    ? " with smooth splines, which have one branch."
                                    : " with C^{0} elements. Jumps are gaps between their *p* branches.")),
                    new Chart(across, up, ratios));
        }
        page.paragraph(Label.of("On logarithmic axes the slope of the error is the order of convergence."));
        for (boolean smooth : List.of(true, false)) {
            page.chart(
                    equation.word + (smooth ? "-splines" : "-c0") + "-error",
                    Label.of("The error with " + (smooth ? "splines" : "C^{0} elements") + "."),
                    new Chart(
                            Axis.log(WAVE_NUMBER).between(0.01, 1),
                            error,
                            curves(table, smooth, ratio -> Math.abs(ratio - 1))));
        }
    }

    private List<Curve> curves(Table table, boolean smooth, DoubleUnaryOperator height) {
        double[] x = Arrays.stream(theta).map(value -> value / Math.PI).toArray();
        return spaces.stream()
                .filter(space -> space.smooth() == smooth)
                .map(space -> Curve.of(
                        Label.of("*p* = " + space.degree()),
                        Style.line(space.degree() - 1),
                        x,
                        Arrays.stream(table.column(space.column())).map(height).toArray()))
                .toList();
    }
}
