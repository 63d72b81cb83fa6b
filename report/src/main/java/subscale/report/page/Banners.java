package subscale.report.page;

import java.util.ArrayList;
import java.util.List;
import subscale.io.casefile.schema.Names;
import subscale.report.figure.Label;
import subscale.report.reference.ReferenceData;
import subscale.report.results.Run;
import subscale.report.results.Subject;
import subscale.report.verdict.Finding;
import subscale.report.verdict.Verdict;

/** The verdicts at the top of the page. */
record Banners(List<Verdict> verdicts) {
    static Banners of(Subject subject) {
        return new Banners(subject.runs().stream()
                .map(run -> Verdict.of(run, comparisons(run, subject)))
                .toList());
    }

    private static List<Finding> comparisons(Run run, Subject subject) {
        List<Finding> findings = new ArrayList<>();
        for (ReferenceData data : subject.referencesOf(run)) {
            Comparison.finding(run, data).ifPresent(findings::add);
            findings.addAll(Peaks.findings(run, data));
        }
        findings.addAll(LineDifferences.findings(run, subject));
        return findings;
    }

    void addTo(Page page, Subject subject) {
        for (int i = 0; i < verdicts.size(); i++) {
            if (subject.isComparison()) {
                page.add(Html.of(subject.runs().get(i).label()).in("h3"));
            }
            page.add(banner(verdicts.get(i)));
        }
        if (!subject.isComparison()) {
            page.paragraph(Label.of("One run cannot show whether its results change with the mesh. For that, report"
                    + " on three meshes together."));
        }
    }

    private static Html banner(Verdict verdict) {
        List<Html> rows = verdict.findings().stream()
                .map(finding -> Html.join(
                                Html.of(finding.topic()).in("span", "class", "topic"),
                                Html.of(finding.answer()).in("strong"),
                                Html.of(finding.reason()).in("span"))
                        .in("li", "class", Names.of(finding.grade())))
                .toList();
        return Html.join(
                        Html.of(verdict.headline()).in("p", "class", "headline " + Names.of(verdict.grade())),
                        Html.join(rows).in("ul"))
                .in("div", "class", "verdict");
    }
}
