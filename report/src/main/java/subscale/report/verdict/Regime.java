package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.NOTE;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Run;

/** What the flow does towards the end of a run, judged by its forces, probes and energy. */
final class Regime {
    enum Kind {
        STEADY,
        PERIODIC,
        IRREGULAR,
        CHANGING,
        UNKNOWN
    }

    /** The most that a steady signal varies. */
    static final double STEADY = 1e-4;

    private static final int LEAST_ROWS = 8;
    private static final int MOST_SIGNALS = 8;
    private static final double AMPLITUDE_CHANGE = 0.05;
    private static final int LEAST_SWINGS = 6;

    /** A turn counts if the signal comes back by this share of its range. */
    private static final double TURN = 0.15;

    /** Signals that vary less than this share of the liveliest do not make a flow irregular. */
    private static final double FAINT = 0.05;

    /** Any flow looks steady until its fluid has crossed some elements, or has lost some of its energy. */
    private static final double LEAST_ELEMENTS_CROSSED = 10;

    private static final double LEAST_SHARE_DISSIPATED = 0.1;

    private final Run run;
    private final List<Signal> signals;
    private final double end;
    private Kind kind = Kind.UNKNOWN;
    private double period = Double.NaN;
    private final Finding finding;

    Regime(Run run) {
        this.run = run;
        signals = FlowSignals.outline(run);
        end = run.last("time");
        finding = judge();
    }

    Kind kind() {
        return kind;
    }

    Finding finding() {
        return finding;
    }

    /** NaN unless the flow is periodic. */
    double period() {
        return period;
    }

    boolean isLaminar() {
        return kind == Kind.STEADY || kind == Kind.PERIODIC;
    }

    /** Whether a steady or a periodic flow was so already at an earlier time. */
    boolean hadSettledAt(double time) {
        List<Signal> since = liveliest(signals, time);
        return since.isEmpty()
                || (kind == Kind.STEADY
                        ? since.get(0).variation() < 10 * STEADY
                        : Math.abs(growth(since.get(0), period)) < AMPLITUDE_CHANGE);
    }

    private Finding judge() {
        List<Signal> half = liveliest(signals, end / 2);
        List<Signal> quarter = liveliest(signals, 0.75 * end);
        if (quarter.isEmpty() || half.get(0).rows() < LEAST_ROWS) {
            return found(Kind.UNKNOWN, DOUBTFUL, Finding.TOO_SHORT, Label.of("The history has too few steps."));
        }
        Signal lead = quarter.get(0);
        if (lead.variation() < STEADY) {
            return steady(lead);
        }
        boolean outlined = run.last("step") >= run.history("step").length;
        return periodic(half)
                .or(() -> periodic(quarter))
                .or(() -> outlined ? periodic(liveliest(FlowSignals.tail(run), end / 2)) : Optional.empty())
                .or(() -> oscillating(half))
                .orElseGet(() -> found(
                        Kind.CHANGING,
                        NOTE,
                        "Still changing",
                        variation(lead, "the last quarter of the run")
                                .then(Label.of(" It does not repeat, but is too slow to be called turbulent."))));
    }

    private Finding steady(Signal lead) {
        double span = lead.end() - lead.start();
        double energy = run.last(run.isScalarAlone() ? "scalar_variance" : "kinetic_energy");
        boolean hadTime = run.last("courant") * span / run.last("dt") >= LEAST_ELEMENTS_CROSSED
                || run.last("dissipation") * span >= LEAST_SHARE_DISSIPATED * energy
                || lead.variation() < STEADY * STEADY;
        Label reason = variation(lead, "the last quarter of the run");
        return hadTime
                ? found(Kind.STEADY, GOOD, "Steady", reason.then(Label.of(" Nothing else varies more.")))
                : found(
                        Kind.UNKNOWN,
                        DOUBTFUL,
                        Finding.TOO_SHORT,
                        reason.then(Label.of(" But the fluid has hardly moved in that time. Run for longer.")));
    }

    private Optional<Finding> periodic(List<Signal> late) {
        if (late.isEmpty()) {
            return Optional.empty();
        }
        Signal lead = late.get(0);
        Signal shown = late.stream()
                .filter(signal -> signal.name.startsWith("force_") && signal.variation() > FAINT * lead.variation())
                .findFirst()
                .orElse(lead);
        return Recurrence.of(late)
                .filter(found -> Math.abs(growth(lead, found.period())) < AMPLITUDE_CHANGE)
                .map(found -> {
                    period = found.period();
                    return found(
                            Kind.PERIODIC,
                            GOOD,
                            "Periodic",
                            Label.plain(shown.name)
                                    .then(Label.of(" swings by " + Numbers.of(shown.range() / 2, 3)
                                            + " either way. Since *t* = "
                                            + Numbers.of(lead.start(), 4) + " the flow repeats with a period of "
                                            + Numbers.of(period, 4) + ", to "
                                            + Numbers.percent(Math.max(found.mismatch(), STEADY))
                                            + " of its swings.")));
                });
    }

    private Optional<Finding> oscillating(List<Signal> half) {
        for (Signal signal : half) {
            double[] swings = signal.swings(TURN);
            if (signal.variation() > Math.max(STEADY, FAINT * half.get(0).variation())
                    && swings.length >= LEAST_SWINGS
                    && 2 * swings.length < signal.rows()) {
                return Optional.of(oscillation(signal, swings));
            }
        }
        return Optional.empty();
    }

    private Finding oscillation(Signal signal, double[] swings) {
        // Rises are compared with rises, since a drifting mean makes them differ from the falls.
        long growing = IntStream.range(2, swings.length)
                .filter(i -> swings[i] > swings[i - 2])
                .count();
        Label reason = variation(signal, "the second half of the run");
        if (growing == 0 || growing == swings.length - 2) {
            return found(
                    Kind.CHANGING,
                    NOTE,
                    growing == 0 ? "Decaying oscillation" : "Growing oscillation",
                    reason.then(Label.of(" Its swings go from " + Numbers.of(swings[0], 3) + " to "
                            + Numbers.of(swings[swings.length - 1], 3) + ".")));
        }
        reason = reason.then(Label.of(" It swings " + swings.length + " times, and the flow does not repeat."));
        return run.input().dimension() == 3
                ? found(Kind.IRREGULAR, GOOD, "Turbulent", reason)
                : found(Kind.IRREGULAR, NOTE, "Irregular", reason);
    }

    private Finding found(Kind what, Finding.Grade grade, String answer, Label reason) {
        kind = what;
        return new Finding(run.isScalarAlone() ? "Scalar" : Finding.FLOW, grade, answer, reason);
    }

    private static Label variation(Signal signal, String when) {
        return Label.plain("Over " + when + ", " + signal.name)
                .then(Label.of(" varies by " + Numbers.percent(signal.variation()) + " of its scale."));
    }

    /** The relative change of the amplitude from the first period to the last. */
    private static double growth(Signal signal, double period) {
        return 1
                - signal.between(signal.start(), signal.start() + period).range()
                        / signal.since(signal.end() - period).range();
    }

    /** Those that vary most after a time, the most first. */
    private static List<Signal> liveliest(List<Signal> all, double since) {
        return all.stream()
                .map(signal -> signal.since(since))
                .filter(signal -> signal.rows() > 1)
                .sorted(Comparator.comparingDouble(signal -> -signal.variation()))
                .limit(MOST_SIGNALS)
                .toList();
    }
}
