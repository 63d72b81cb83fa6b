package subscale.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Run;
import subscale.report.results.Subject;

/** The tables with a column for each run: results, cost and case. */
final class Facts {
    private final Subject subject;
    private final List<List<Html>> rows = new ArrayList<>();

    private Facts(Subject subject, String heading, String onlyColumn) {
        this.subject = subject;
        row(Label.of(heading), run -> Html.of(subject.isComparison() ? run.label() : onlyColumn));
    }

    static void results(Page page, Subject subject) {
        var facts = new Facts(subject, "Quantity", "Value");
        facts.estimate("Friction Reynolds number *Re*_{*τ*}", "re_tau");
        facts.estimate("Skin friction *C*_{*f*}", "skin_friction");
        facts.estimate("Friction factor *f*", "friction_factor");
        facts.estimate("Bulk velocity *U*_{*b*}/*u*_{*τ*}", "bulk_velocity_plus");
        facts.estimate("Bulk velocity *U*_{*b*}", "bulk_velocity");
        facts.estimate("Friction velocity *u*_{*τ*}", "u_tau");
        facts.estimate("Driving force", "driving_force");
        if (!subject.runs().stream().allMatch(Run::isChannel)) {
            facts.estimate("Kinetic energy", "kinetic_energy");
            facts.estimate("Dissipation *ε*", "dissipation");
        }
        if (subject.runs().stream().anyMatch(Run::isBox)) {
            facts.estimate("Power input", "power_input");
            facts.estimate("Taylor-scale Reynolds number *Re*_{*λ*}", "re_lambda");
            facts.estimate("Kolmogorov length *η*", "kolmogorov_length");
            facts.estimate("Slope of the spectrum", "spectrum_slope");
        }
        facts.estimate("Nusselt number *Nu*", "nusselt");
        facts.estimate("Wall flux of the scalar *q*_{*w*}", "scalar_wall_flux");
        boolean averaged = facts.rows.size() > 1;
        facts.number(Label.of("Last kinetic energy"), run -> run.last("kinetic_energy"));
        facts.number(Label.of("Last dissipation"), run -> run.last("dissipation"));
        facts.number(Label.of("Last mean of the scalar"), run -> run.last("scalar_mean"));
        facts.number(Label.of("Last least scalar"), run -> run.last("scalar_min"));
        facts.number(Label.of("Last greatest scalar"), run -> run.last("scalar_max"));
        facts.keys("error_l2")
                .forEach(field -> facts.number(
                        Label.of("*L*^{2} error of ").then(Label.plain(field)),
                        run -> run.numbers("error_l2").getOrDefault(field, Double.NaN)));
        facts.addTo(page);
        if (averaged) {
            page.paragraph(Label.of("± gives the 95 % interval of a time average, allowing for correlation in time."));
        }
    }

    static void cost(Page page, Subject subject) {
        var facts = new Facts(subject, "Phase", "Time");
        facts.keys("timings").forEach(phase -> facts.row(Label.plain(phase), run -> share(run, phase)));
        if (subject.runs().stream().anyMatch(Facts::isTimed)) {
            facts.addTo(page);
        }
        Histories.steps(page, subject);
    }

    static void cases(Page page, Subject subject) {
        var facts = new Facts(subject, "Setting", "Value");
        facts.row(Label.of("Title"), run -> Html.of(run.text("title")));
        facts.row(Label.of("Unknowns"), run -> Html.of(Numbers.count(run.number("unknowns"))));
        Stream.of("Ranks", "Preconditioner", "Kernels", "Version")
                .forEach(key -> facts.row(Label.of(key), run -> Html.of(run.text(key.toLowerCase(Locale.ROOT)))));
        facts.number(Label.of("Peak memory, MB"), run -> run.number("peak_memory_bytes") / 1e6);
        facts.addTo(page);
        for (Run run : subject.runs()) {
            Html text = Html.join(
                    Html.of(run.label() + "/case.toml").in("summary"),
                    Html.of(run.input().text()).in("pre"));
            page.add(subject.isComparison() ? text.in("details") : text.in("details", "open", ""));
        }
    }

    /** While a run goes on, its summary holds the times of its start. */
    private static boolean isTimed(Run run) {
        return !run.text("status").equals("running");
    }

    private static Html share(Run run, String phase) {
        double seconds = isTimed(run) ? run.numbers("timings").getOrDefault(phase, Double.NaN) : Double.NaN;
        double share = seconds / run.numbers("timings").getOrDefault("total", Double.NaN);
        if (!Double.isFinite(share)) {
            return Html.of("–");
        }
        Html bar = Html.of("").in("span", "style", "width:" + Math.round(100 * share) + "%");
        String time = String.format(Locale.ROOT, "%.1f s (%.1f %%)", seconds, 100 * share);
        return Html.join(bar.in("span", "class", "bar"), Html.of(time));
    }

    private Stream<String> keys(String object) {
        return subject.runs().stream()
                .flatMap(run -> run.numbers(object).keySet().stream())
                .distinct();
    }

    private void estimate(String markup, String name) {
        if (subject.results().stream().anyMatch(run -> Double.isFinite(run.scalar(name)))) {
            row(Label.of(markup), run -> Html.of(Label.of(run.data().estimate(name))));
        }
    }

    private void number(Label name, Function<Run, Double> value) {
        if (subject.runs().stream().map(value).anyMatch(Double::isFinite)) {
            row(name, run -> Html.of(Label.of(Numbers.of(value.apply(run), 4))));
        }
    }

    private void row(Label name, Function<Run, Html> cell) {
        rows.add(Stream.concat(Stream.of(Html.of(name)), subject.runs().stream().map(cell))
                .toList());
    }

    private void addTo(Page page) {
        if (rows.size() > 1) {
            page.table(rows);
        }
    }
}
