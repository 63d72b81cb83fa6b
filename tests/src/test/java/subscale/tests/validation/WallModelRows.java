package subscale.tests.validation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.Table;

/** Channels with modelled walls, on one mesh and with one setting, against Lee and Moser (2015). */
final class WallModelRows {
    /** The upper of the two matching points, over the half-height. */
    private static final double MATCHING = 0.2;

    private WallModelRows() {}

    static Stream<Row> all() {
        return Stream.of(channel(1000, 20_000, 19.990), channel(2000, 43_478, 21.796), channel(5200, 125_000, 24.104));
    }

    private static Row channel(int reTau, int reynolds, double bulkPlus) {
        return new Row(
                "channel-" + reTau,
                "channel-5200",
                List.of("constants.Re=" + reynolds),
                List.of(
                        new Check(
                                "skin friction",
                                "",
                                0.05,
                                (run, file) -> Figures.statistic(run, "skin_friction") * bulkPlus * bulkPlus / 2 - 1),
                        new Check(
                                "mean velocity above the matching height",
                                "channel/lee_moser2015_re" + reTau + ".csv",
                                0.04,
                                (run, file) -> {
                                    Table ours = Table.readCsv(run.statisticsCsv());
                                    Table dns = Table.readCsv(file);
                                    double[] y = ours.column("y");
                                    double[] u = ours.column("u_plus");
                                    return Figures.largest(IntStream.range(0, y.length)
                                            .filter(i -> y[i] > MATCHING - 1e-9)
                                            .mapToDouble(i ->
                                                    u[i] / Figures.interpolate(dns.column("y"), dns.column("U"), y[i])
                                                            - 1));
                                })));
    }
}
