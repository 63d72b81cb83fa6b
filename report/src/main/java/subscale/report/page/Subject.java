package subscale.report.page;

import java.util.List;
import java.util.stream.Stream;
import subscale.report.reference.ReferenceData;
import subscale.report.reference.References;

/**
 * What a report is about: one run or several, and the data to compare them with.
 *
 * @param given what the user named for this report, besides what each run kept
 */
record Subject(List<Run> runs, References given) {
    boolean isComparison() {
        return runs.size() > 1;
    }

    List<Source> results() {
        return runs.stream().map(Run::data).toList();
    }

    List<Source> references() {
        return referenceData().stream()
                .map(data -> new Source(data.label(), data.tables(), data.scalars()))
                .toList();
    }

    List<ReferenceData> referenceData() {
        return runs.stream()
                .flatMap(run -> referencesOf(run).stream())
                .distinct()
                .toList();
    }

    List<ReferenceData> referencesOf(Run run) {
        double reTau = run.data().scalars().getOrDefault("re_tau", run.last("re_tau"));
        return Stream.of(given, run.kept())
                .flatMap(references -> references.nearest(reTau).stream())
                .distinct()
                .toList();
    }
}
