package subscale.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.reference.DissipationPeak;
import subscale.report.reference.ReferenceData;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;
import subscale.report.verdict.Finding;

/** Compares the peaks of the dissipation, the enstrophy and the torques with those of a reference's history. */
final class Peaks {
    private static final double GOOD_HEIGHT = 0.05;

    /** As a share of the time at which the reference peaks. */
    private static final double GOOD_TIME = 0.06;

    private Peaks() {}

    static void addTo(Page page, Subject subject) {
        for (ReferenceData reference : subject.referenceData()) {
            for (String column : columns(subject.runs(), reference)) {
                DissipationPeak theirs = theirs(reference, column).orElseThrow();
                List<List<Html>> table = new ArrayList<>();
                table.add(Html.row("Peak " + column, "Height", "Time", "Difference in height", "Difference in time"));
                table.add(Html.row(reference.label(), height(theirs), time(theirs), "", ""));
                for (Run run : subject.runs()) {
                    table.add(ours(run, reference, column)
                            .map(ours -> Html.row(
                                    run.label(),
                                    height(ours),
                                    time(ours),
                                    Numbers.percent(ours.height() / theirs.height() - 1),
                                    Numbers.of(ours.time() - theirs.time(), 2)))
                            .orElse(Html.row(run.label(), "no peak yet", "–", "–", "–")));
                }
                page.table(table);
            }
        }
    }

    static List<Finding> findings(Run run, ReferenceData reference) {
        return columns(List.of(run), reference).stream()
                .flatMap(column -> ours(run, reference, column)
                        .map(ours ->
                                judged(column, ours, theirs(reference, column).orElseThrow(), reference.label()))
                        .stream())
                .toList();
    }

    /** Those that peak in the reference, and that a run has too. */
    private static List<String> columns(List<Run> runs, ReferenceData reference) {
        return Stream.ofNullable(reference.tables().get(Source.HISTORY))
                .flatMap(history -> history.names().stream())
                .filter(name -> name.matches("dissipation|enstrophy|torque_.*")
                        && theirs(reference, name).isPresent())
                .filter(name -> runs.stream().anyMatch(run -> run.history(name).length > 0))
                .toList();
    }

    private static Finding judged(String column, DissipationPeak ours, DissipationPeak theirs, String label) {
        double difference = Math.abs(ours.height() / theirs.height() - 1);
        boolean high = difference <= GOOD_HEIGHT;
        boolean timely = Math.abs(ours.time() - theirs.time()) <= GOOD_TIME * Math.abs(theirs.time());
        return new Finding(
                Finding.REFERENCE,
                high && timely ? Finding.Grade.GOOD : Finding.Grade.DOUBTFUL,
                "Peak " + column + " " + (high ? "within " : "off by ") + Numbers.percent(difference)
                        + (timely ? "" : ours.time() < theirs.time() ? ", too early" : ", too late"),
                Label.of("It is " + height(ours) + " at *t* = " + time(ours) + ", against " + height(theirs)
                                + " at *t* = " + time(theirs) + " in ")
                        .then(Label.plain(label + ".")));
    }

    private static Optional<DissipationPeak> theirs(ReferenceData reference, String column) {
        return peak(reference.tables(), column, Double.POSITIVE_INFINITY);
    }

    /** A later and higher peak, beyond the end of the reference, is not the one to compare. */
    private static Optional<DissipationPeak> ours(Run run, ReferenceData reference, String column) {
        double[] times =
                Objects.requireNonNull(reference.tables().get(Source.HISTORY)).column("time");
        return peak(run.data().tables(), column, times[times.length - 1]);
    }

    private static Optional<DissipationPeak> peak(Map<String, Table> tables, String column, double until) {
        return Optional.ofNullable(tables.get(Source.HISTORY))
                .flatMap(history -> DissipationPeak.of(history, column, until));
    }

    private static String height(DissipationPeak peak) {
        return Numbers.of(peak.height(), 4);
    }

    private static String time(DissipationPeak peak) {
        return Numbers.of(peak.time(), 4);
    }
}
