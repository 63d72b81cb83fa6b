package subscale.report.page;

import static subscale.report.page.Finding.Grade.BAD;
import static subscale.report.page.Finding.Grade.DOUBTFUL;
import static subscale.report.page.Finding.Grade.GOOD;
import static subscale.report.page.Finding.Grade.NOTE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import subscale.report.figure.Label;

/** Whether a run can be trusted, in words. */
record Verdict(List<Finding> findings) {
    private static final double STEADY_CHANGE = 1e-4;

    static Verdict of(Run run, Subject subject) {
        List<Finding> findings = new ArrayList<>(List.of(ending(run)));
        if (run.isSteady()) {
            findings.add(convergence(run));
        } else if (run.isChannel()) {
            findings.addAll(ChannelVerdict.of(run));
        } else if (run.isBox()) {
            findings.addAll(new BoxVerdict(run.data()).findings());
        } else {
            energy(run).ifPresent(findings::add);
        }
        findings.addAll(new EnergyVerdict(run).findings());
        subject.referencesOf(run).forEach(data -> {
            Comparison.finding(run, data).ifPresent(findings::add);
            Peaks.finding(run, data).ifPresent(findings::add);
        });
        smallStep(run).ifPresent(findings::add);
        failedSteps(run).ifPresent(findings::add);
        run.unreadable().forEach(why -> findings.add(new Finding("Files", BAD, "Unreadable file", Label.plain(why))));
        return new Verdict(findings);
    }

    static void addTo(Page page, Subject subject) {
        for (Run run : subject.runs()) {
            if (subject.isComparison()) {
                page.add(Html.of(run.label()).in("h3"));
            }
            page.add(of(run, subject).toHtml());
        }
    }

    /** The answers alone, in one line. References are named only for a disagreement. */
    String headline() {
        return findings.stream()
                .filter(finding -> finding.grade() != GOOD || !finding.topic().equals(Comparison.TOPIC))
                .map(Finding::answer)
                .distinct()
                .collect(Collectors.joining(". ", "", "."));
    }

    private Html toHtml() {
        Finding.Grade worst = findings.stream()
                .map(Finding::grade)
                .filter(grade -> grade != NOTE)
                .max(Comparator.naturalOrder())
                .orElse(NOTE);
        List<Html> rows = findings.stream()
                .map(finding -> Html.join(
                                Html.of(finding.topic()).in("span", "class", "topic"),
                                Html.of(finding.answer()).in("strong"),
                                Html.of(finding.reason()).in("span"))
                        .in("li", "class", style(finding.grade())))
                .toList();
        return Html.join(
                        Html.of(headline()).in("p", "class", "headline " + style(worst)),
                        Html.join(rows).in("ul"))
                .in("div", "class", "verdict");
    }

    private static String style(Finding.Grade grade) {
        return grade.name().toLowerCase(Locale.ROOT);
    }

    private static Finding ending(Run run) {
        String reached = run.isSteady()
                ? "It took " + Numbers.count(run.last("step")) + " iterations. "
                : "It reached step " + Numbers.count(run.last("step")) + ", *t* = " + Numbers.of(run.last("time"), 6)
                        + ". ";
        return switch (run.text("status")) {
            case "finished" -> new Finding("Run", GOOD, "Finished", reached);
            case "stopped" -> new Finding("Run", DOUBTFUL, "Stopped early", reached + "It can go on with --resume.");
            case "failed" -> new Finding("Run", BAD, "Failed", Label.of(reached).then(Label.plain(run.text("error"))));
            case "stalled" -> new Finding("Run", BAD, "Stalled", Label.plain(run.text("error")));
            default -> new Finding("Run", DOUBTFUL, "Not finished", reached + "It is still going, or was killed.");
        };
    }

    private static Finding convergence(Run run) {
        String residual = "The steady residual is " + Numbers.of(run.last("residual"), 2) + " of the first.";
        return run.text("status").equals("finished")
                ? new Finding("Solver", GOOD, "Converged", residual)
                : new Finding("Solver", DOUBTFUL, "Not converged", residual + " The fields are not a solution.");
    }

    private static Optional<Finding> smallStep(Run run) {
        double share = run.number("small_step_tau_share");
        if (Double.isNaN(share)) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                "Method",
                DOUBTFUL,
                "Step too small",
                "At step " + Numbers.count(run.number("small_step_from")) + " the transient *τ* was "
                        + Numbers.percent(share) + " of the steady one, too little to stabilise. Set method.tau ="
                        + " \"element-vector\", or take a larger step."));
    }

    private static Optional<Finding> failedSteps(Run run) {
        double failed = run.number("failed_steps");
        if (Double.isNaN(failed) || (failed == 0 && run.text("status").equals("failed"))) {
            return Optional.empty();
        }
        String steps = Numbers.count(failed) + (failed == 1 ? " failed step" : " failed steps");
        return Optional.of(
                failed == 0
                        ? new Finding("Solver", GOOD, "No failed steps", "Every step converged at the first attempt.")
                        : new Finding("Solver", DOUBTFUL, steps, "Each needed another attempt; see run.log."));
    }

    /** Without a homogeneous plane, all that can be said is whether the flow has settled. */
    private static Optional<Finding> energy(Run run) {
        boolean scalar = run.isScalarAlone();
        double[] energy = run.history(scalar ? "scalar_variance" : "kinetic_energy");
        if (energy.length < 8) {
            return Optional.empty();
        }
        var late = Arrays.stream(energy, energy.length * 3 / 4, energy.length).summaryStatistics();
        double change = late.getMax() == 0 ? 0 : (late.getMax() - late.getMin()) / late.getMax();
        return Optional.of(new Finding(
                scalar ? "Scalar" : "Flow",
                NOTE,
                change < STEADY_CHANGE ? (scalar ? "Steady variance" : "Steady energy") : "Unsteady",
                "Over the last quarter of the steps the " + (scalar ? "variance" : "kinetic energy") + " varies by "
                        + Numbers.percent(change) + "."));
    }
}
