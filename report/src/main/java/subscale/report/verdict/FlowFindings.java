package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.UNCHECKED;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import subscale.io.output.Table;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Entries;
import subscale.report.results.Run;
import subscale.report.results.Source;

/** Judges the averages of a flow that is neither a channel, a pipe nor a periodic box. */
record FlowFindings(Run run, Regime regime) {
    private static final double LEAST_FLOW_THROUGHS = 10;
    private static final double LEAST_SHEDDING_PERIODS = 20;
    private static final double LEAST_EXACT_PERIODS = 5;
    private static final double SMALL_DRIFT = 0.01;
    private static final double GOOD_INTERVAL = 0.05;

    /** The half-width of the 95 % interval of a mean, over that mean. */
    private record Interval(String quantity, double share) {
        Interval(String quantity, Entries means, String key) {
            this(quantity, Numbers.INTERVAL * means.number(key + Source.ERROR) / Math.abs(means.number(key)));
        }
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        Finding averages = averages();
        findings.add(averages);
        if (regime.kind() != Regime.Kind.STEADY && averages.grade() == GOOD) {
            findings.add(precision());
        }
        if (!regime.isLaminar()) {
            Resolution.ofWalls(run).ifPresent(findings::add);
        }
        Resolution.ofModel(run.data(), regime.isLaminar()).ifPresent(findings::add);
        if (regime.kind() == Regime.Kind.IRREGULAR || (!regime.isLaminar() && averages.grade() == GOOD)) {
            Resolution.ofSpan(run).ifPresent(findings::add);
        }
        return findings;
    }

    private Finding averages() {
        double start = run.data().scalar("start");
        double time = run.data().scalar("end") - start;
        Stationarity flowThroughs = window(run.data().scalar("turnovers"), "flow-throughs", LEAST_FLOW_THROUGHS);
        if (regime.kind() == Regime.Kind.STEADY) {
            return regime.hadSettledAt(start)
                    ? flowThroughs.stationary(" The flow was steady all through it.")
                    : flowThroughs.drifting(" The flow was still changing when it began.");
        }
        if (regime.kind() == Regime.Kind.PERIODIC) {
            Stationarity periods = window(time / regime.period(), "periods", LEAST_EXACT_PERIODS);
            if (!periods.isLongEnough()) {
                return periods.tooShort();
            }
            return regime.hadSettledAt(start)
                    ? periods.stationary(" The oscillation had its final amplitude all through it.")
                    : periods.drifting(" The oscillation had not reached its final amplitude when it began.");
        }
        // The wake of a body has a time of its own, whatever the size of the domain around it.
        double frequency = sheddingFrequency();
        Stationarity window = frequency > 0 && !flowThroughs.isLongEnough()
                ? window(time * frequency, "shedding periods", LEAST_SHEDDING_PERIODS)
                : flowThroughs;
        Finding finding = window.ofFluctuations();
        return finding.grade() == GOOD && regime.kind() == Regime.Kind.CHANGING
                ? window.drifting(
                        regime.finding().answer().endsWith("oscillation")
                                ? " The amplitude of the oscillation is still changing."
                                : " The flow is still changing at the end.")
                : finding;
    }

    private Stationarity window(double length, String unit, double least) {
        return new Stationarity(
                run.data(), length, unit, least, "main result (drag, energy or a scalar's mean)", SMALL_DRIFT);
    }

    /** The lowest frequency at which the spectrum of a force on a shedding body peaks, or NaN. */
    private double sheddingFrequency() {
        return Resolution.sheddingWalls(run).stream()
                .flatMap(name -> run.table(run.averages().spectra().files(), "wall-" + name).stream())
                .mapToDouble(FlowFindings::peakFrequency)
                .min()
                .orElse(Double.NaN);
    }

    private static double peakFrequency(Table spectrum) {
        double[] frequency = spectrum.column("frequency");
        double peak = 0;
        double found = Double.NaN;
        for (String name : spectrum.names()) {
            double[] density = spectrum.column(name);
            for (int i = 0; name.matches("force_.") && i < density.length; i++) {
                // The variance in a band of fixed relative width, which a slow drift does not dominate.
                if (frequency[i] * density[i] > peak) {
                    peak = frequency[i] * density[i];
                    found = frequency[i];
                }
            }
        }
        return found;
    }

    private Finding precision() {
        List<Interval> intervals =
                new ArrayList<>(List.of(new Interval("the dissipation", run.means(), "dissipation")));
        Entries walls = run.means().under("walls");
        for (String name : walls.keys()) {
            Entries wall = walls.under(name);
            // A mean that is smaller than its own fluctuation may be zero, and then has no relative error.
            if (Math.abs(wall.number("drag_coefficient")) > wall.number("drag_coefficient_rms")) {
                intervals.add(new Interval("the drag of " + name, wall, "drag_coefficient"));
            }
        }
        return intervals.stream()
                .filter(interval -> Double.isFinite(interval.share()))
                .max(Comparator.comparingDouble(Interval::share))
                .map(FlowFindings::judged)
                .orElse(new Finding(
                        "Error bars", UNCHECKED, "Error bars not checked", "Drag and dissipation have no error bar."));
    }

    private static Finding judged(Interval widest) {
        Label reason = Label.plain(
                        "The widest 95\u00a0% interval of drag and dissipation is that of " + widest.quantity())
                .then(Label.of(", ±" + Numbers.percent(widest.share()) + "."));
        if (widest.share() <= GOOD_INTERVAL) {
            return new Finding("Error bars", GOOD, "Narrow error bars", reason);
        }
        return new Finding(
                "Error bars",
                DOUBTFUL,
                "Wide error bars",
                reason.then(Label.of(" For 5\u00a0% the window must be "
                        + Numbers.of(Math.pow(widest.share() / GOOD_INTERVAL, 2), 2) + " times as long.")));
    }
}
