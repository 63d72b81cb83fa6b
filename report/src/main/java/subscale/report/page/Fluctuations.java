package subscale.report.page;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;
import subscale.report.page.Overlay.Column;
import subscale.report.results.Run;
import subscale.report.results.SampledLine;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/** The frequency spectra of forces and probes, and the correlations along periodic directions. */
final class Fluctuations {
    private static final int MOST_SPECTRA = 12;
    private static final String TABLE = SampledLine.TABLE;

    private Fluctuations() {}

    static void spectra(Page page, Subject subject) {
        Map<String, List<Source>> all = read(
                subject,
                run -> run.isSteady() || run.isChannel()
                        ? List.of()
                        : run.averages().spectra().files());
        if (all.size() > MOST_SPECTRA) {
            page.paragraph(Label.plain(
                    "These are " + MOST_SPECTRA + " of the " + all.size() + " files in statistics/spectra."));
        }
        all.entrySet().stream()
                .sorted(Comparator.comparing(entry -> !entry.getKey().startsWith("wall-")))
                .limit(MOST_SPECTRA)
                .forEach(entry -> {
                    boolean wall = entry.getKey().startsWith("wall-");
                    String name = entry.getKey().substring(entry.getKey().indexOf('-') + 1);
                    List<Column> forces = Stream.of("x", "y", "z")
                            .map(axis -> Column.of("force_" + axis, "*F*_{*" + axis + "*}"))
                            .toList();
                    new Overlay(
                                    "frequencies-" + entry.getKey(),
                                    Label.plain("Spectrum of the "
                                            + (wall ? "force on the wall " : "velocity at the probe ") + name + "."),
                                    TABLE,
                                    "frequency",
                                    Axis.log(Label.of("Frequency")),
                                    Axis.log(Label.of("Power density")),
                                    wall ? forces : velocities())
                            .addTo(page, entry.getValue(), List.of());
                });
    }

    static void correlations(Page page, Subject subject) {
        read(
                        subject,
                        run -> run.isSteady()
                                ? List.of()
                                : run.averages().correlations().files())
                .forEach((name, runs) -> {
                    String axis = name.substring(name.length() - 1);
                    double most = Arrays.stream(
                                    runs.get(0).column(TABLE, "separation").orElseThrow())
                            .max()
                            .orElse(0);
                    new Overlay(
                                    name,
                                    Label.of("Correlation of the fluctuations along *" + axis + "*."),
                                    TABLE,
                                    "separation",
                                    Axis.linear(Label.of("Δ*" + axis + "*")),
                                    Axis.linear(Label.of("Correlation")),
                                    velocities())
                            .addTo(
                                    page,
                                    runs,
                                    List.of(),
                                    Curve.of(Label.of(""), Style.GUIDE, new double[] {0, most}, new double[2]));
                });
    }

    private static List<Column> velocities() {
        return Stream.of("u", "v", "w")
                .map(field -> Column.of(field, "*" + field + "*"))
                .toList();
    }

    private static Map<String, List<Source>> read(Subject subject, Function<Run, List<Path>> files) {
        Map<String, List<Source>> byName = new LinkedHashMap<>();
        for (Run run : subject.runs()) {
            for (Path file : files.apply(run)) {
                byName.computeIfAbsent(Run.nameOf(file), name -> new ArrayList<>())
                        .add(SampledLine.source(run.label(), Table.readCsv(file)));
            }
        }
        return byName;
    }
}
