package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.BAD;
import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.NOTE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Run;

/** Whether a run can be trusted, in words. */
public record Verdict(List<Finding> findings) {
    /** Judges a run, and adds what its comparison with references has found. */
    public static Verdict of(Run run, List<Finding> comparisons) {
        List<Finding> findings = new ArrayList<>(List.of(ending(run)));
        findings.addAll(flow(run));
        findings.addAll(new Conservation(run).findings());
        findings.addAll(comparisons);
        smallStep(run).ifPresent(findings::add);
        failedSteps(run).ifPresent(findings::add);
        run.unreadable().forEach(why -> findings.add(new Finding("Files", BAD, "Unreadable file", Label.plain(why))));
        return new Verdict(findings);
    }

    private static List<Finding> flow(Run run) {
        List<Finding> findings = new ArrayList<>();
        if (run.isSteady()) {
            findings.add(convergence(run));
            Resolution.ofModel(run.data(), true).ifPresent(findings::add);
            return findings;
        }
        if (run.isChannel()) {
            return ChannelFindings.of(run);
        }
        var regime = new Regime(run);
        findings.add(regime.finding());
        if (run.isBox()) {
            findings.addAll(new BoxFindings(run.data()).findings());
        } else if (run.hasAverages()) {
            findings.addAll(new FlowFindings(run, regime).findings());
        } else if (regime.kind() != Regime.Kind.STEADY || run.input().has("statistics")) {
            findings.add(Stationarity.missing(run));
        }
        return findings;
    }

    /** The answers alone, in one line. References are named only for a disagreement. */
    public String headline() {
        return findings.stream()
                .filter(finding -> finding.grade() != GOOD || !finding.topic().equals(Finding.REFERENCE))
                .map(Finding::answer)
                .distinct()
                .collect(Collectors.joining(". ", "", "."));
    }

    /** The worst of the grades, in which what was not checked counts. */
    public Finding.Grade grade() {
        return findings.stream()
                .map(Finding::grade)
                .filter(grade -> grade != NOTE)
                .max(Comparator.naturalOrder())
                .orElse(NOTE);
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
}
