package subscale.tests.validation;

import static subscale.tests.validation.Figures.cells;
import static subscale.tests.validation.Figures.interpolate;
import static subscale.tests.validation.Figures.last;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** Cylinders and cavities. */
final class LaminarRows {
    private static final String CYLINDER = "cylinder/dfg_benchmark.csv";

    private static final String DRAG = "force_x_cylinder";

    private static final String LIFT = "force_y_cylinder";

    private LaminarRows() {}

    static Stream<Row> all() {
        return Stream.of(
                new Row(
                        "cylinder-steady",
                        "cylinder-steady",
                        List.of(),
                        List.of(
                                figure("cD", CYLINDER, 0.001, run -> 500 * last(run.history(), DRAG)),
                                figure("cL", CYLINDER, 0.01, run -> 500 * last(run.history(), LIFT)),
                                figure(
                                        "dp",
                                        CYLINDER,
                                        0.001,
                                        run -> last(run.probes(), "front_p") - last(run.probes(), "back_p")))),
                new Row(
                        "cylinder-shedding",
                        "cylinder-shedding",
                        List.of(),
                        List.of(
                                figure("St", CYLINDER, 0.01, run -> 0.1 / (upCrossing(run, 0) - upCrossing(run, 1))),
                                figure("cD_max", CYLINDER, 0.01, run -> 20 * lastPeak(run, DRAG)),
                                figure("cL_max", CYLINDER, 0.03, run -> 20 * lastPeak(run, LIFT)))),
                new Row("cavity", "cavity", List.of(), squareProfiles(0.005)),
                heatedCavity("1e6"),
                heatedCavity("1e7"),
                new Row(
                        "cavity-cube-100",
                        "cavity-cube",
                        List.of("constants.Re=100"),
                        List.of(profile("vertical", "u", "cavity/cube_wong_baker2002_u.csv", "u_re100", 0.02))),
                new Row(
                        "cavity-cube-400",
                        "cavity-cube",
                        List.of("constants.Re=400"),
                        List.of(profile("vertical", "u", "cavity/cube_wong_baker2002_u.csv", "u_re400", 0.02))),
                new Row(
                        "cavity-cube-1000",
                        "cavity-cube",
                        List.of("constants.Re=1000"),
                        List.of(
                                profile(
                                        "vertical",
                                        "u",
                                        "cavity/cube_albensoeder_kuhlmann2005_re1000_u.csv",
                                        "u",
                                        0.02),
                                profile(
                                        "horizontal",
                                        "v",
                                        "cavity/cube_albensoeder_kuhlmann2005_re1000_v.csv",
                                        "v",
                                        0.02))));
    }

    private static Row heatedCavity(String rayleigh) {
        Check nusselt = new Check("Nusselt number", "heat/square_cavity_nusselt.csv", 0.005, (run, file) -> {
            String[] row = cells(file).stream()
                    .filter(cells -> cells[0].equals(rayleigh) && cells[2].startsWith("Le Quere"))
                    .findFirst()
                    .orElseThrow();
            return last(run.history(), "scalar_flux_xmin") / Double.parseDouble(row[1]) - 1;
        });
        return new Row(
                "heated-cavity-" + rayleigh, "heated-cavity", List.of("constants.Ra=" + rayleigh), List.of(nusselt));
    }

    static List<Check> squareProfiles(double limit) {
        return List.of(
                profile("vertical", "u", "cavity/botella_peyret1998_re1000_u.csv", "u", limit),
                profile("horizontal", "v", "cavity/botella_peyret1998_re1000_v.csv", "v", limit));
    }

    /** The largest difference between a field on a line and a column of data, whose first column is a coordinate. */
    static Check profile(String line, String field, String data, String column, double limit) {
        return new Check(field + " on the " + line + " line", data, limit, (run, file) -> {
            List<String[]> rows = cells(file);
            int at = Arrays.asList(rows.get(0)).indexOf(column);
            Table samples = Table.readCsv(run.line(line));
            double[] along = samples.column(rows.get(0)[0]);
            return rows.stream()
                    .skip(1)
                    .filter(row -> !row[at].isBlank())
                    .mapToDouble(row -> Math.abs(interpolate(along, samples.column(field), Double.parseDouble(row[0]))
                            - Double.parseDouble(row[at])))
                    .max()
                    .orElseThrow();
        });
    }
    /** The relative error of a number against the last cell of the data's row that has a label among its cells. */
    private static Check figure(String label, String data, double limit, ToDoubleFunction<RunFolder> measured) {
        return new Check(label, data, limit, (run, file) -> {
            String[] row = cells(file).stream()
                    .filter(cells -> Arrays.asList(cells).contains(label))
                    .findFirst()
                    .orElseThrow();
            return measured.applyAsDouble(run) / Double.parseDouble(row[row.length - 1]) - 1;
        });
    }

    /** When the lift last rose through zero, or that many periods earlier. */
    private static double upCrossing(RunFolder run, int periodsBack) {
        Table history = Table.readCsv(run.history());
        double[] time = history.column("time");
        double[] lift = history.column(LIFT);
        double[] crossings = IntStream.range(1, time.length)
                .filter(n -> lift[n - 1] < 0 && lift[n] >= 0)
                .mapToDouble(n -> time[n] - (time[n] - time[n - 1]) * lift[n] / (lift[n] - lift[n - 1]))
                .toArray();
        return crossings[crossings.length - 1 - periodsBack];
    }

    /** The largest value in the last whole period of the lift. */
    private static double lastPeak(RunFolder run, String column) {
        Table history = Table.readCsv(run.history());
        double[] time = history.column("time");
        double[] values = history.column(column);
        double from = upCrossing(run, 1);
        double to = upCrossing(run, 0);
        return IntStream.range(0, time.length)
                .filter(n -> time[n] >= from && time[n] <= to)
                .mapToDouble(n -> values[n])
                .max()
                .orElseThrow();
    }
}
