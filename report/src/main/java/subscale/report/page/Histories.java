package subscale.report.page;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import subscale.report.figure.Axis;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;
import subscale.report.page.Overlay.Column;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/** Every column of the history against time. A column that is not described here is plotted under its own name. */
final class Histories {
    private static final Set<String> NOT_PLOTTED = Set.of("step", "time");

    private record Words(String symbol, String caption) {}

    private static final Map<String, Words> KNOWN = Map.ofEntries(
            Map.entry("residual", new Words("Residual", "The norm of the steady residual, over the first.")),
            Map.entry("re_tau", new Words("*Re*_{*τ*}", "Friction Reynolds number.")),
            Map.entry("kinetic_energy", new Words("*E*_{*k*}", "Kinetic energy, as a mean over the volume.")),
            Map.entry("dissipation", new Words("*ε*", "Dissipation, resolved plus modelled.")),
            Map.entry("enstrophy", new Words("½⟨*ω*^{2}⟩", "Enstrophy, as a mean over the volume.")),
            Map.entry("bulk_velocity", new Words("*U*_{*b*}", "Bulk velocity.")),
            Map.entry("driving_force", new Words("*f*", "The force that holds the bulk velocity.")),
            Map.entry("scalar_mean", new Words("⟨*φ*⟩", "The scalar's mean over the volume.")),
            Map.entry("scalar_variance", new Words("⟨*φ*′^{2}⟩", "The scalar's variance over the volume.")),
            Map.entry("scalar_min", new Words("min *φ*", "The scalar's least value.")),
            Map.entry("scalar_max", new Words("max *φ*", "The scalar's greatest value.")),
            Map.entry("scalar_dissipation", new Words("*ε*_{*φ*}", "Dissipation of ½*φ*², resolved plus modelled.")),
            Map.entry("courant", new Words("Courant number", "The largest Courant number.")),
            Map.entry("dt", new Words("Δ*t*", "Time step.")),
            Map.entry("seconds", new Words("Seconds per step", "Wall time of a step.")),
            Map.entry("residuals", new Words("Residuals per step", "Evaluations of the residual in a step.")));

    /** These describe a step, so their row for step 0 means nothing. */
    private static final Set<String> OF_A_STEP =
            Set.of("dt", "seconds", "residuals", "courant", "krylov_iterations", "pseudo_rate", "step_length");

    private Histories() {}

    static void flow(Page page, Subject subject) {
        boolean steady = subject.runs().stream().anyMatch(Run::isSteady);
        Axis x = Axis.linear(Label.of(steady ? "Iteration" : "*t*"));
        Set<String> inBudget = EnergyPlots.covered(subject);
        columns(subject).stream()
                .filter(name -> !OF_A_STEP.contains(name) && !inBudget.contains(name))
                .forEach(name -> add(page, subject, name, steady ? "step" : "time", x));
    }

    static void steps(Page page, Subject subject) {
        Axis x = Axis.linear(Label.of("Step")).between(1, Double.NaN);
        columns(subject).stream().filter(OF_A_STEP::contains).forEach(name -> add(page, subject, name, "step", x));
    }

    /** Those that vary, within a run or between runs. */
    private static List<String> columns(Subject subject) {
        return subject.results().stream()
                .flatMap(run -> Optional.ofNullable(run.tables().get(Source.HISTORY)).stream())
                .filter(table -> table.rows() > 2)
                .flatMap(table -> table.names().stream())
                .distinct()
                .filter(name -> !NOT_PLOTTED.contains(name) && varies(subject, name))
                .toList();
    }

    private static boolean varies(Subject subject, String name) {
        var range = subject.runs().stream()
                .flatMapToDouble(run -> Arrays.stream(run.history(name)).skip(1))
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean hasFlow = subject.runs().stream().anyMatch(run -> !run.isScalarAlone());
        return (hasFlow && name.equals("kinetic_energy"))
                || range.getMax() - range.getMin() > 1e-9 * Math.abs(range.getMax());
    }

    private static void add(Page page, Subject subject, String name, String abscissa, Axis x) {
        Words words = KNOWN.get(name);
        Label symbol = words == null ? Label.plain(name) : Label.of(words.symbol());
        Label caption = words == null ? Label.plain("History of " + name + ".") : Label.of(words.caption());
        Source only = subject.results().get(0);
        double mean = subject.isComparison() ? Double.NaN : only.scalar(name);
        Curve[] guides = Double.isNaN(mean)
                ? new Curve[0]
                : new Curve[] {
                    Curve.of(
                            Label.of("Mean over the averaging window"),
                            Style.GUIDE,
                            new double[] {only.scalar("start"), only.scalar("end")},
                            new double[] {mean, mean})
                };
        Axis y = name.equals("seconds") || name.equals("residual") ? Axis.log(symbol) : Axis.linear(symbol);
        new Overlay("history-" + name, caption, Source.HISTORY, abscissa, x, y, List.of(new Column(name, symbol, 1)))
                .addTo(page, subject, guides);
    }
}
