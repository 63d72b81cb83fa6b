package subscale.report.page;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import subscale.report.figure.Axis;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;
import subscale.report.page.Overlay.Column;
import subscale.report.reference.ChannelFigures;
import subscale.report.results.Source;
import subscale.report.results.Subject;
import subscale.report.verdict.ChannelFindings;

/** The averages of a channel against the distance from the wall. */
final class Profiles {
    private static final Label Y_PLUS = Label.of("*y*^{+}");

    /** Beyond this height every term of the budget is small. */
    private static final double BUDGET_HEIGHT = 100;

    private static final double OFF_THE_WALL = 1e-9;

    private Profiles() {}

    static void moments(Page page, Subject subject) {
        double top = top(subject);
        if (Double.isNaN(top)) {
            return;
        }
        page.paragraph(Label.of("Averages over time and all points at one distance from the wall, in wall units."
                + " Shaded bands are 95 % intervals; a window too short to estimate them has none."));
        meanVelocity(page, subject, top);
        var plots = new Plots(page, subject, Source.PROFILES, 0, top);
        plots.add(
                "velocity-rms",
                "Root-mean-square velocity fluctuations.",
                "*u*^{+}_{rms}, *v*^{+}_{rms}, *w*^{+}_{rms}",
                components("%s_rms_plus", "*%s*^{+}_{rms}", "uvw"));
        plots.add(
                "reynolds-stress",
                "Resolved Reynolds shear stress.",
                "−⟨*u*′*v*′⟩^{+}",
                new Column("uv_plus", Label.of(""), -1));
        plots.add("pressure-rms", "Root-mean-square pressure.", "*p*^{+}_{rms}", Column.of("p_rms_plus", ""));
        plots.add(
                "vorticity-rms",
                "Root-mean-square vorticity.",
                "*ω*^{+}_{rms}",
                components("omega_%s_rms_plus", "*ω*^{+}_{*%s*,rms}", "xyz"));
        scalar(plots);
        if (subject.runs().stream().allMatch(ChannelFindings::hasNoFluctuations)) {
            return;
        }
        // These are ratios of moments that vanish on the wall.
        plots = new Plots(page, subject, Source.PROFILES, OFF_THE_WALL, top);
        plots.add("skewness", "Skewness of the velocity.", "*S*", components("%s_skewness", "*S*(*%s*′)", "uvw"));
        plots.add("flatness", "Flatness of the velocity.", "*F*", components("%s_flatness", "*F*(*%s*′)", "uvw"));
    }

    private static void scalar(Plots plots) {
        plots.add(
                "mean-scalar",
                "Mean scalar, from its value at the wall and over *φ*_{*τ*} = *q*_{*w*}/*u*_{*τ*}.",
                "*φ*^{+}",
                Column.of("scalar_plus", ""));
        plots.add("scalar-rms", "Root-mean-square scalar.", "*φ*^{+}_{rms}", Column.of("scalar_rms_plus", ""));
        plots.add(
                "scalar-flux-along",
                "Resolved flux of the scalar along the flow.",
                "⟨*u*′*φ*′⟩^{+}",
                Column.of("u_scalar_plus", ""));
        plots.add(
                "scalar-flux-across",
                "Resolved flux of the scalar away from the wall.",
                "−⟨*v*′*φ*′⟩^{+}",
                new Column("v_scalar_plus", Label.of(""), -1));
    }

    static void balances(Page page, Subject subject) {
        new Plots(page, subject, "stress_balance", 0, top(subject))
                .add(
                        "stress-balance",
                        "Shear stress. In a stationary flow the total falls linearly to zero at the centre.",
                        "*τ*^{+}",
                        Column.of("total_plus", "Total"),
                        Column.of("reynolds_plus", "Reynolds"),
                        Column.of("viscous_plus", "Viscous"),
                        Column.of("expected_plus", "Expected total"),
                        Column.of("modelled_plus", "Modelled"),
                        Column.of("force_plus", "Body force"));
        new Plots(page, subject, "budget", 0, Math.min(BUDGET_HEIGHT, top(subject)))
                .add(
                        "budget",
                        "Budget of turbulent kinetic energy, in units of *u*_{*τ*}^{4}/*ν*. Gains are positive.",
                        "Loss and gain of *k*^{+}",
                        Column.of("production", "Production"),
                        Column.of("dissipation", "Dissipation"),
                        Column.of("turbulent_transport", "Turbulent transport"),
                        Column.of("viscous_diffusion", "Viscous diffusion"),
                        Column.of("pressure_transport", "Pressure transport"),
                        Column.of("modelled_dissipation", "Modelled dissipation"),
                        Column.of("modelled_transport", "Modelled transport"),
                        Column.of("force_work", "Body force"),
                        Column.of("residual", "Residual"));
    }

    private static void meanVelocity(Page page, Subject subject, double top) {
        boolean turbulent = !subject.runs().stream().allMatch(ChannelFindings::hasNoFluctuations) && top > 60;
        String caption = "Mean velocity. The grey line"
                + (turbulent
                        ? "s are *U*^{+} = *y*^{+} and *U*^{+} = ln(*y*^{+})/0.41 + 5.2."
                        : " is the laminar parabola.");
        Curve[] laws = turbulent
                ? new Curve[] {law(0.5, 13, y -> y), law(8, 1.2 * top, ChannelFigures::logLaw)}
                : new Curve[] {law(1e-3 * top, top, y -> y * (1 - y / (2 * top)))};
        new Overlay(
                        "mean-velocity",
                        Label.of(caption),
                        Source.PROFILES,
                        "y_plus",
                        turbulent
                                ? Axis.log(Y_PLUS).between(1, 1.2 * top)
                                : Axis.linear(Y_PLUS).between(0, top),
                        Axis.linear(Label.of("*U*^{+}")).between(0, Double.NaN),
                        List.of(Column.of("u_plus", "")))
                .addTo(page, subject, laws);
    }

    private static Curve law(double from, double to, DoubleUnaryOperator velocity) {
        double[] y = IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> from * Math.pow(to / from, i / 100.0))
                .toArray();
        return Curve.of(
                Label.of(""), Style.GUIDE, y, Arrays.stream(y).map(velocity).toArray());
    }

    /** The largest y+ of the runs, or NaN. */
    private static double top(Subject subject) {
        return subject.results().stream()
                .flatMap(run -> run.column(Source.PROFILES, "y_plus").stream())
                .flatMapToDouble(Arrays::stream)
                .filter(y -> y > 0 && Double.isFinite(y))
                .max()
                .orElse(Double.NaN);
    }

    private static Column[] components(String name, String markup, String letters) {
        return letters.chars()
                .mapToObj(Character::toString)
                .map(letter -> Column.of(name.replace("%s", letter), markup.replace("%s", letter)))
                .toArray(Column[]::new);
    }

    private record Plots(Page page, Subject subject, String table, double bottom, double top) {
        void add(String name, String caption, String ordinate, Column... columns) {
            Axis x = Axis.linear(Y_PLUS).between(bottom, top);
            new Overlay(name, Label.of(caption), table, "y_plus", x, Axis.linear(Label.of(ordinate)), List.of(columns))
                    .addTo(page, subject);
        }
    }
}
