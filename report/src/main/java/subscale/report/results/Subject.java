package subscale.report.results;

import java.util.List;
import java.util.stream.Stream;
import subscale.report.reference.ReferenceData;
import subscale.report.reference.References;

/**
 * What a report is about: one run or several, and the data to compare them with.
 *
 * @param given what the user named for this report, besides what each run kept
 */
public record Subject(List<Run> runs, References given) {
    public boolean isComparison() {
        return runs.size() > 1;
    }

    public List<Source> results() {
        return runs.stream().map(Run::data).toList();
    }

    public List<Source> references() {
        return referenceData().stream()
                .map(data -> new Source(data.label(), data.tables(), data.scalars()))
                .toList();
    }

    public List<ReferenceData> referenceData() {
        return runs.stream()
                .flatMap(run -> referencesOf(run).stream())
                .distinct()
                .toList();
    }

    public List<ReferenceData> referencesOf(Run run) {
        double reTau = run.data().scalars().getOrDefault("re_tau", run.last("re_tau"));
        return Stream.of(given, run.kept())
                .flatMap(references -> references.nearest(reTau).stream())
                .distinct()
                .toList();
    }
}
