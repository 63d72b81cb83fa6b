package subscale.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.figure.Label;
import subscale.report.reference.DissipationPeak;
import subscale.report.reference.ReferenceData;

/** Compares the peak of the dissipation with that of a reference's history. */
final class Peaks {
    private static final double GOOD_HEIGHT = 0.05;

    /** As a share of the time at which the reference peaks. */
    private static final double GOOD_TIME = 0.06;

    private Peaks() {}

    static void addTo(Page page, Subject subject) {
        for (ReferenceData reference : subject.referenceData()) {
            peak(reference.tables()).ifPresent(theirs -> {
                List<List<Html>> table = new ArrayList<>();
                table.add(row("Source", "Height", "Time", "Difference in height", "Difference in time"));
                table.add(row(reference.label(), height(theirs), time(theirs), "", ""));
                for (Run run : subject.runs()) {
                    table.add(peak(run.data().tables())
                            .map(ours -> row(
                                    run.label(),
                                    height(ours),
                                    time(ours),
                                    Numbers.percent(ours.height() / theirs.height() - 1),
                                    Numbers.of(ours.time() - theirs.time(), 2)))
                            .orElse(row(run.label(), "no peak yet", "–", "–", "–")));
                }
                page.table(table);
            });
        }
    }

    static Optional<Finding> finding(Run run, ReferenceData reference) {
        return peak(reference.tables())
                .flatMap(theirs -> peak(run.data().tables()).map(ours -> judged(ours, theirs, reference.label())));
    }

    private static Finding judged(DissipationPeak ours, DissipationPeak theirs, String label) {
        double difference = Math.abs(ours.height() / theirs.height() - 1);
        boolean high = difference <= GOOD_HEIGHT;
        boolean timely = Math.abs(ours.time() - theirs.time()) <= GOOD_TIME * Math.abs(theirs.time());
        return new Finding(
                Comparison.TOPIC,
                high && timely ? Finding.Grade.GOOD : Finding.Grade.DOUBTFUL,
                "Peak dissipation " + (high ? "within " : "off by ") + Numbers.percent(difference)
                        + (timely ? "" : ours.time() < theirs.time() ? ", too early" : ", too late"),
                Label.of("It is " + height(ours) + " at *t* = " + time(ours) + ", against " + height(theirs)
                                + " at *t* = " + time(theirs) + " in ")
                        .then(Label.plain(label + ".")));
    }

    private static Optional<DissipationPeak> peak(Map<String, Table> tables) {
        return Optional.ofNullable(tables.get(Source.HISTORY)).flatMap(DissipationPeak::of);
    }

    private static String height(DissipationPeak peak) {
        return Numbers.of(peak.height(), 4);
    }

    private static String time(DissipationPeak peak) {
        return Numbers.of(peak.time(), 4);
    }

    private static List<Html> row(String name, String... markup) {
        return Stream.concat(Stream.of(Label.plain(name)), Stream.of(markup).map(Label::of))
                .map(Html::of)
                .toList();
    }
}
