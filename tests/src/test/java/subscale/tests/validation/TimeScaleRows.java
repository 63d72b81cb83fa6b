package subscale.tests.validation;

import static subscale.tests.validation.Check.NO_LIMIT;
import static subscale.tests.validation.Figures.largest;
import static subscale.tests.validation.Figures.sampled;
import static subscale.tests.validation.Figures.statistic;
import static subscale.tests.validation.Figures.summary;
import static subscale.tests.validation.Row.OUTPUT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** The cases of Hsu et al. (2010), and GLSDD in their channel. */
final class TimeScaleRows {
    /** Hsu et al. (2010), section 3.4. The two smallest are run too briefly for statistics. */
    private static final List<String> CHANNEL_STEPS = List.of("0.1", "0.025", "0.00625", "0.0015625", "0.000390625");

    private static final int AVERAGED_STEPS = 3;

    private TimeScaleRows() {}

    static Stream<Row> all() {
        return Stream.of(
                        Stream.of("transient", "steady", "element-vector")
                                .flatMap(tau -> Stream.concat(fronts(tau), squares(tau))),
                        Stream.of(
                                new Row(
                                        channelName("transient", 0),
                                        "channel-steps",
                                        List.of("method.tau=transient"),
                                        channelChecks("transient", 0)),
                                channel("element-vector", 0, 20, 170),
                                channel("element-vector", 1, 10, 90),
                                channel("element-vector", 2, 4, 84),
                                channel("element-vector", 3, 0.25, 0.75),
                                channel("element-vector", 4, 0.05, 0.2),
                                channel("steady", 0, 15, 75)),
                        Stream.of(new Row(
                                "channel-glsdd",
                                "channel-steps",
                                List.of(
                                        "method.formulation=glsdd",
                                        "method.tau=transient",
                                        "statistics.start=15",
                                        "time.end=60",
                                        Row.from("channel-steps-transient-0.1")),
                                List.of(ChannelRows.bulkVelocity(395, ChannelRows.PAPER_LIMIT)))),
                        Stream.of("transient", "steady")
                                .flatMap(tau -> Stream.of(
                                        channel(tau, 1, 8, 32),
                                        channel(tau, 2, 5, 12),
                                        channel(tau, 3, 0.25, 0.5),
                                        channel(tau, 4, 0.05, 0.125))))
                .flatMap(rows -> rows);
    }

    /** Hsu et al. (2010), section 2.3. They sample at 41 × 41 points, as the snapshots do. */
    private static Stream<Row> fronts(String tau) {
        // The oscillations of the transient τ are slow to settle.
        int end = tau.equals("transient") ? 8 : 2;
        return Stream.of(0.025, 0.00625, 0.003125)
                .map(step -> new Row(
                        "l-front-" + tau + "-" + step,
                        "l-front",
                        List.of(
                                "method.tau=" + tau,
                                "time.step=" + step,
                                "time.end=" + end,
                                "output.fields_every=0.25"),
                        List.of(
                                new Check("overshoot at t = 0.25", "", 0.05, (run, none) -> overshoot(run, 1)),
                                new Check(
                                        "steady overshoot",
                                        "",
                                        0.015,
                                        tau.equals("transient") && step < 0.025,
                                        (run, none) -> overshoot(run, 4 * end)))));
    }

    /** Hsu et al. (2010), section 3.3. */
    private static Stream<Row> squares(String tau) {
        String name = "laminar-square-" + tau;
        Row large = new Row(
                name + "-0.01",
                "laminar-square",
                List.of("method.tau=" + tau),
                List.of(new Check("pressure, in the L2 norm", "", 0.001, (run, none) -> summary(run)
                        .getAsJsonObject("error_l2")
                        .get("pressure")
                        .getAsDouble())));
        return Stream.of(
                large,
                new Row(
                        name + "-1e-6",
                        "laminar-square",
                        List.of(
                                "method.tau=" + tau,
                                "time.step=1e-6",
                                "time.end=2e-6",
                                "output.fields_every=1e-6",
                                "initial.from='" + OUTPUT + "/" + large.name() + "'"),
                        Stream.of(1, 2)
                                .map(step -> new Check(
                                        "pressure change, step " + step,
                                        "",
                                        0.001,
                                        tau.equals("transient"),
                                        (run, none) -> pressureChange(run, step)))
                                .toList()));
    }

    private static String channelName(String tau, int step) {
        return "channel-steps-" + tau + "-" + CHANNEL_STEPS.get(step);
    }

    /** Each run goes on from that at the next larger step, and the first from the transient τ. */
    private static Row channel(String tau, int step, double start, double end) {
        String source = step == 0 ? channelName("transient", 0) : channelName(tau, step - 1);
        return new Row(
                channelName(tau, step),
                "channel-steps",
                List.of(
                        "method.tau=" + tau,
                        "time.step=" + CHANNEL_STEPS.get(step),
                        "statistics.start=" + start,
                        "time.end=" + end,
                        Row.from(source)),
                channelChecks(tau, step));
    }

    private static List<Check> channelChecks(String tau, int step) {
        boolean judged = tau.equals("element-vector");
        boolean brief = step >= AVERAGED_STEPS;
        List<Check> checks = new ArrayList<>();
        // The first step meets a field that was made with another τ, and may need a loan of the transient term.
        checks.add(new Check(
                "failed steps beyond one",
                "",
                judged && brief ? 0 : NO_LIMIT,
                (run, none) -> Math.max(0, summary(run).get("failed_steps").getAsDouble() - 1)
                        / summary(run).get("steps").getAsDouble()));
        // The flow rate is held, so the limit is about the turbulence's whole share of the energy.
        checks.add(new Check("change of kinetic energy", "", judged && brief ? 0.01 : NO_LIMIT, (run, none) -> {
                    double[] energy = Table.readCsv(run.history()).column("kinetic_energy");
                    return largest(Arrays.stream(energy).map(later -> later / energy[0] - 1));
                })
                .bySize());
        for (int larger = 0; larger < step && !brief; larger++) {
            String name = channelName(tau, larger);
            UnaryOperator<RunFolder> other = run -> RunFolder.at(run.path().resolveSibling(name));
            String against = " against step " + CHANNEL_STEPS.get(larger);
            double limit = judged ? 0.02 : NO_LIMIT;
            checks.add(new Check("U+(y)" + against, "", limit, (run, none) -> {
                        double[] ours = Table.readCsv(run.statisticsCsv()).column("u_plus");
                        double[] theirs =
                                Table.readCsv(other.apply(run).statisticsCsv()).column("u_plus");
                        // Row 0 is the wall.
                        return largest(IntStream.range(1, ours.length).mapToDouble(i -> ours[i] / theirs[i] - 1));
                    })
                    .bySize());
            checks.add(new Check(
                    "bulk U+" + against,
                    "",
                    limit,
                    (run, none) ->
                            statistic(run, "bulk_velocity_plus") / statistic(other.apply(run), "bulk_velocity_plus")
                                    - 1));
        }
        return checks;
    }

    private static double overshoot(RunFolder run, int snapshot) {
        return Arrays.stream(sampled(run, snapshot, "scalar")).max().orElseThrow() - 1;
    }

    /** The largest change from the first snapshot, with its sign, over the range of the pressure there. */
    private static double pressureChange(RunFolder run, int snapshot) {
        double[] first = sampled(run, 0, "pressure");
        double[] later = sampled(run, snapshot, "pressure");
        var range = Arrays.stream(first).summaryStatistics();
        return largest(IntStream.range(0, first.length).mapToDouble(i -> later[i] - first[i]))
                / (range.getMax() - range.getMin());
    }
}
