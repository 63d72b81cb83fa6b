package subscale.tests.validation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.reference.ReferenceData;

/** Modelled walls: channels on one mesh against Lee and Moser (2015), a pipe, and the periodic hill. */
final class WallModelRows {
    /** The lower of the two matching points, over the half-height. */
    private static final double MATCHING = 0.2;

    private WallModelRows() {}

    static Stream<Row> all() {
        return Stream.of(
                channel(1000, 20_000, 19.990),
                channel(2000, 43_478, 21.796),
                channel(5200, 125_000, 24.104),
                pipe(),
                hill());
    }

    /** In the DNS of El Khoury et al. (2013), u_τ is 0.052999 of the bulk velocity. */
    private static Row pipe() {
        return new Row(
                "pipe-1000",
                "pipe-180",
                List.of(
                        "mesh.pipe={length='2*pi',elements=[64,8,40]}",
                        "mesh.stretch={}",
                        "physics.viscosity=2/37700",
                        "boundary.wall.wall_model=true",
                        "initial.preset=turbulent",
                        "time.end=150",
                        "statistics.start=60"),
                List.of(new Check(
                        "friction factor",
                        "",
                        0.07,
                        (run, none) -> Figures.statistic(run, "friction_factor") / (8 * 0.052999 * 0.052999) - 1)));
    }

    private static Row hill() {
        return new Row(
                "hill-10595-modelled",
                "hill-5600",
                List.of(
                        "constants.Re=10595",
                        "mesh.hill={elements=[64,24],grading=2,smooth=true}",
                        "mesh.extrude.elements=24",
                        "mesh.stretch={bottom=1}",
                        "boundary.default.wall_model=true",
                        "time={end=200}",
                        "statistics.start=60"),
                CurvedRows.hill("10595", Check.NO_LIMIT));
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
                                    Table dns =
                                            ReferenceData.read(file).tables().get(ReferenceData.PROFILES);
                                    double[] y = ours.column("y");
                                    double[] u = ours.column("u_plus");
                                    return Figures.largest(IntStream.range(0, y.length)
                                            .filter(i -> y[i] > MATCHING - 1e-9)
                                            .mapToDouble(i -> u[i]
                                                            / Figures.interpolate(
                                                                    dns.column("y"), dns.column("u_plus"), y[i])
                                                    - 1));
                                })));
    }
}
