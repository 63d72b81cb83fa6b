package subscale.tests.validation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** Flows behind an inlet of synthetic eddies: a channel that develops, and a backward-facing step. */
final class InflowRows {
    private static final String PERIODIC = "channel-395";
    private static final double BULK_VELOCITY = 1.013;

    /** Between the DNS of Le, Moin and Kim (1997), at 6.28, and the 6.0 to 6.1 of Jovic and Driver (1994). */
    private static final double REATTACHMENT = 6.15;

    private InflowRows() {}

    static Stream<Row> all() {
        return Stream.of(
                new Row(
                        "channel-developing",
                        PERIODIC,
                        List.of(
                                "mesh={box=[[0,'8*pi'],[-1,1],[0,'2*pi/3']],elements=[128,32,32],periodic=['z'],"
                                        + "stretch={y=2.75}}",
                                "physics={viscosity=1.472e-4}",
                                "boundary.xmax={type='outflow'}",
                                "boundary.xmin.turbulence={profile='" + Row.OUTPUT + "/" + PERIODIC
                                        + "/statistics.csv'," + "length='min(0.25, 0.1 + 0.4*(1 - abs(y)))'}",
                                "initial={preset='turbulent',velocity=["
                                        + "'1.013*8/7*(1 - abs(y))^(1/7)*tanh((1 - abs(y))/0.0254)',0,0]}",
                                "time.end=130",
                                "statistics={start=40}",
                                "reference={}"),
                        List.of(new Check(
                                        "skin friction beyond 15 h against the periodic run",
                                        "",
                                        0.05,
                                        (run, none) -> worstFriction(run))
                                .bySize()),
                        List.of(PERIODIC)),
                new Row(
                        "step-5100",
                        "step-5100",
                        List.of(),
                        List.of(new Check(
                                "reattachment over h",
                                "",
                                0.45,
                                (run, none) -> CurvedRows.wall(run, "bottom")
                                                .getAsJsonArray("reattachment")
                                                .get(0)
                                                .getAsDouble()
                                        - REATTACHMENT))));
    }

    /** Of the means over both walls and over stretches one half-height long. */
    private static double worstFriction(RunFolder run) {
        double periodic = Figures.statistic(RunFolder.at(run.path().resolveSibling(PERIODIC)), "skin_friction")
                * BULK_VELOCITY
                * BULK_VELOCITY;
        List<Table> walls = Stream.of("ymin", "ymax")
                .map(name -> Table.readCsv(run.path().resolve("statistics/walls/" + name + ".csv")))
                .toList();
        return Figures.largest(IntStream.range(15, 25)
                .mapToDouble(from -> walls.stream()
                                        .flatMapToDouble(wall -> IntStream.range(0, wall.rows())
                                                .filter(row -> (int) wall.column("x")[row] == from)
                                                .mapToDouble(row -> wall.column("cf")[row]))
                                        .average()
                                        .orElseThrow()
                                / periodic
                        - 1));
    }
}
