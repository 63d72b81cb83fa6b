package subscale.tests.validation;

import static subscale.tests.validation.Check.NO_LIMIT;
import static subscale.tests.validation.Figures.statistic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.report.reference.Differences;
import subscale.report.reference.ReferenceData;

/** Turbulent channels against the DNS of Moser, Kim and Mansour (1999), and a pipe. */
final class ChannelRows {
    /** For the bulk velocity on 32³ elements, where the paper speaks of good accuracy. */
    static final double PAPER_LIMIT = 0.04;

    private static final String PIPE_DNS = "pipe/el_khoury2013_re180.csv";
    private static final String COARSE = "channel-32-p2";

    /** That of Re_τ 395. At 180 its elements are nearly as fine as those of a DNS. */
    private static final String SMALL_BOX = "mesh.box=[[0, '2*pi'], [-1, 1], [0, '2*pi/3']]";

    private ChannelRows() {}

    static Stream<Row> all() {
        return Stream.of(
                        Stream.of(new Row(
                                "channel-395-paper",
                                "channel-395-paper",
                                List.of(),
                                checks(395, bulkVelocity(395, PAPER_LIMIT)))),
                        study(),
                        Stream.of(
                                new Row(
                                        "channel-395",
                                        "channel-395",
                                        List.of(),
                                        figures(395, 0.01, 0.025, 0.1).toList()),
                                atCourant(0.4),
                                atCourant(0.2),
                                new Row(
                                        "channel-395-fine",
                                        "channel-395-fine",
                                        List.of(Row.from("channel-395"), "statistics.start=25", "time.end=150"),
                                        figures(395, NO_LIMIT, 0.015, 0.05).toList()),
                                cubic()),
                        againstPaper("channel-590", 590, List.of()),
                        againstPaper(
                                "channel-180", 180, List.of(), "time.step=0.2", "statistics.start=80", "time.end=400"),
                        againstPaper(
                                "channel-180-small",
                                180,
                                List.of(SMALL_BOX, "time.step=0.08", "statistics.start=60", "time.end=200"),
                                SMALL_BOX),
                        Stream.of(new Row(
                                "pipe-180",
                                "pipe-180",
                                List.of(),
                                List.of(
                                        new Check(
                                                "friction factor",
                                                "",
                                                0.08,
                                                (run, none) -> statistic(run, "friction_factor")
                                                                / (0.3164 * Math.pow(statistic(run, "re_bulk"), -0.25))
                                                        - 1),
                                        pipeMean().bySize(), pipePeak("u", "uz"),
                                        pipePeak("v", "ur"),
                                        pipePeak("w", "ut")))))
                .flatMap(rows -> rows);
    }

    /**
     * Bazilevs et al. (2007), section 7, at the flow rate of the DNS. The limits put the paper's findings in numbers.
     */
    private static Stream<Row> study() {
        Check overshoots = new Check(
                "bulk velocity",
                dns(395),
                PAPER_LIMIT,
                true,
                bulkVelocity(395, NO_LIMIT).error());
        Check worseThanCoarse = new Check(
                "bulk error over that of " + COARSE,
                dns(395),
                1,
                true,
                (run, file) -> overshoots.error().applyAsDouble(run, file)
                        / overshoots
                                .error()
                                .applyAsDouble(RunFolder.at(run.path().resolveSibling(COARSE)), file));
        return Stream.of(
                papersMethod(COARSE, 395, bulkVelocity(395, PAPER_LIMIT)),
                refined(32, 1, 60, 180, overshoots),
                refined(32, 3, 25, 125, bulkVelocity(395, PAPER_LIMIT)),
                refined(64, 1, 20, 70, worseThanCoarse),
                refined(64, 2, 15, 55, bulkVelocity(395, PAPER_LIMIT / 2)));
    }

    /** The paper's finest mesh, with cheap steps. */
    private static Row cubic() {
        return new Row(
                "channel-64-p3",
                "channel-395-cubic-64",
                List.of(
                        "solver={cheap_steps=true}",
                        "method.quadrature=reduced",
                        "physics={viscosity=1.472e-4,bulk_velocity=1.013}",
                        Row.from("channel-395"),
                        "statistics={start=15,every_steps=10}",
                        "time.end=75",
                        "output.fields=false"),
                checks(395, bulkVelocity(395, PAPER_LIMIT / 2)));
    }

    /** The shipped step has a Courant number of 0.8. */
    private static Row atCourant(double courant) {
        ToDoubleBiFunction<RunFolder, Path> bulk = bulkVelocity(395, NO_LIMIT).error();
        Check same = new Check(
                "bulk velocity against channel-395",
                dns(395),
                0.015,
                (run, file) -> bulk.applyAsDouble(run, file)
                        - bulk.applyAsDouble(RunFolder.at(run.path().resolveSibling("channel-395")), file));
        return new Row(
                "channel-395-courant-" + courant,
                "channel-395",
                List.of(Row.from("channel-395"), "time.step=" + courant / 10, "statistics.start=20", "time.end=140"),
                checks(395, same));
    }

    private static Check pipeMean() {
        return new Check("mean velocity above y+ 30", PIPE_DNS, NO_LIMIT, (run, file) -> {
            Table ours = Table.readCsv(run.statisticsCsv());
            Table dns = Table.readCsv(file);
            double[] y = dns.column("y+");
            double[] u = dns.column("U+");
            return IntStream.range(0, ours.rows())
                    .filter(j -> ours.column("y_plus")[j] > 30)
                    .mapToObj(j -> {
                        double at = Math.min(ours.column("y_plus")[j], y[y.length - 1]);
                        int k = IntStream.range(1, y.length)
                                .filter(i -> y[i] >= at)
                                .findFirst()
                                .orElseThrow();
                        return ours.column("u_plus")[j] / (u[k] - (u[k] - u[k - 1]) * (y[k] - at) / (y[k] - y[k - 1]))
                                - 1;
                    })
                    .max(Comparator.comparingDouble(Math::abs))
                    .orElseThrow();
        });
    }

    private static Check pipePeak(String ours, String theirs) {
        ToDoubleFunction<double[]> peak = values -> Arrays.stream(values).max().orElseThrow();
        return new Check(
                "peak " + ours + " rms",
                PIPE_DNS,
                NO_LIMIT,
                (run, file) ->
                        peak.applyAsDouble(Table.readCsv(run.statisticsCsv()).column(ours + "_rms_plus"))
                                        / peak.applyAsDouble(Table.readCsv(file).column(theirs + "_rms"))
                                - 1);
    }

    private static Row refined(int elements, int degree, double start, double end, Check judged) {
        return papersMethod(
                "channel-" + elements + "-p" + degree,
                395,
                judged,
                "mesh.elements=" + elements,
                "mesh.degree=" + degree,
                "time.step=" + 3.2 / elements,
                "statistics.start=" + start,
                "time.end=" + end,
                Row.from(COARSE));
    }

    private static Row papersMethod(String name, int reTau, Check judged, String... more) {
        List<String> overrides =
                new ArrayList<>(List.of("method={}", "time.step=0.1", "statistics={start=60}", "time.end=200"));
        overrides.addAll(List.of(more));
        return new Row(name, "channel-" + reTau, overrides, checks(reTau, judged));
    }

    /** The setting of channel-395 must also have a better mean velocity than the paper's at another Reynolds number. */
    private static Stream<Row> againstPaper(String name, int reTau, List<String> ours, String... papers) {
        String paper = name + "-paper";
        ToDoubleBiFunction<RunFolder, Path> mean =
                difference("Mean velocity", reTau, NO_LIMIT).error();
        Check helps = new Check(
                "mean error over the paper's",
                dns(reTau),
                1,
                (run, file) -> mean.applyAsDouble(run, file)
                        / mean.applyAsDouble(RunFolder.at(run.path().resolveSibling(paper)), file)).bySize();
        return Stream.of(
                papersMethod(paper, reTau, bulkVelocity(reTau, NO_LIMIT), papers),
                new Row(name, "channel-" + reTau, ours, checks(reTau, helps), List.of(paper)));
    }

    /** One judged figure, and the others for information. */
    private static List<Check> checks(int reTau, Check judged) {
        return Stream.concat(
                        Stream.of(judged),
                        figures(reTau, NO_LIMIT, NO_LIMIT, NO_LIMIT)
                                .filter(other -> !other.what().equals(judged.what())))
                .toList();
    }

    private static Stream<Check> figures(int reTau, double bulk, double mean, double peaks) {
        return Stream.concat(
                Stream.of(
                        bulkVelocity(reTau, bulk),
                        difference("Mean velocity", reTau, mean).bySize(),
                        difference("Skin friction", reTau, NO_LIMIT)),
                Stream.of("u", "v", "w").map(c -> difference("Peak " + c + " rms", reTau, peaks)));
    }

    static Check bulkVelocity(int reTau, double limit) {
        return difference("Bulk velocity", reTau, limit);
    }

    /** The row of the report's comparison that starts like this. */
    private static Check difference(String quantity, int reTau, double limit) {
        return new Check(
                quantity.toLowerCase(Locale.ROOT),
                dns(reTau),
                limit,
                (run, file) -> Differences.of(
                                        StatisticsFile.read(run.statisticsHdf5()),
                                        ReferenceData.read(file.resolveSibling("chan" + reTau)))
                                .stream()
                                .filter(row -> row.quantity().startsWith(quantity))
                                .findFirst()
                                .orElseThrow()
                                .percent()
                        / 100);
    }

    private static String dns(int reTau) {
        return "channel/chan" + reTau + ".means";
    }
}
