package subscale.tests.validation;

import static subscale.tests.validation.Figures.cells;
import static subscale.tests.validation.Figures.interpolate;
import static subscale.tests.validation.Figures.largest;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/**
 * Turbulent flows that are no channel: the periodic hill, Taylor–Couette flow, a cylinder, a square duct and
 * convection.
 */
final class CurvedRows {
    private static final List<String> STATIONS =
            List.of("0.05", "0.5", "1.0", "2.0", "3.0", "4.0", "5.0", "6.0", "7.0", "8.0");
    private static final String COUETTE = "taylor-couette/lethe2025_q3_717M.csv";
    private static final String CYLINDER = "cylinder/re3900_integral.csv";

    /** The enstrophy's first peak is over by then, and its second has not begun. */
    private static final double FIRST_TROUGH = 24;

    private CurvedRows() {}

    static Stream<Row> all() {
        return Stream.of(
                new Row("hill-5600", "hill-5600", List.of(), hill("5600", 1)),
                new Row("hill-10595", "hill-5600", List.of("constants.Re=10595"), hill("10595", Check.NO_LIMIT)),
                new Row(
                        "taylor-couette",
                        "taylor-couette",
                        List.of(),
                        List.of(peak("enstrophy", "enstrophy"), peak("torque_z_inner", "torque_inner"))),
                new Row("cylinder-3900", "cylinder-3900", List.of(), cylinder(1)),
                new Row(
                        "cylinder-3900-coarse",
                        "cylinder-3900",
                        List.of("mesh.cylinder.elements=[48,20,16]", "mesh.extrude.elements=16"),
                        cylinder(Check.NO_LIMIT)),
                new Row("duct", "duct", List.of(), duct()),
                new Row("rayleigh-benard", "rayleigh-benard", List.of(), List.of(nusselt("ymin"), nusselt("ymax"))));
    }

    /** The errors are in units of the hill's height and the bulk velocity. {@code slack} multiplies the limits. */
    static List<Check> hill(String reynolds, double slack) {
        return Stream.concat(
                        Stream.of(
                                bubble("separation", reynolds, 0.07 * slack),
                                bubble("reattachment", reynolds, 0.3 * slack)),
                        STATIONS.stream()
                                .map(x -> station(x, reynolds, 0.05 * slack).bySize()))
                .toList();
    }

    private static Check nusselt(String plate) {
        return new Check(
                "Nusselt number of " + plate + " against the volume's",
                "",
                0.02,
                (run, none) -> mean(run, plate, "nusselt")
                                / Figures.summary(run)
                                        .getAsJsonObject("statistics")
                                        .get("nusselt_volume")
                                        .getAsDouble()
                        - 1);
    }

    private static Check bubble(String end, String reynolds, double limit) {
        return new Check(end + " over h", "hill/separation.csv", limit, (run, file) -> {
            JsonArray places = wall(run, "bottom").getAsJsonArray(end);
            return places.isEmpty()
                    ? Double.NaN
                    : places.get(0).getAsDouble() - published(file, "Krank 2018,DNS," + reynolds, "x_" + end);
        });
    }

    private static Check station(String x, String reynolds, double limit) {
        String data = "hill/breuer2009_re" + reynolds + "_x" + x + ".dat";
        return new Check("u over U_b at x = " + x, data, limit, (run, file) -> {
            List<double[]> rows = Figures.lines(file).stream()
                    .filter(row -> !row.isBlank() && !row.startsWith("#"))
                    .map(row -> Stream.of(row.strip().split("\\s+"))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .sorted(Comparator.comparingDouble(row -> row[0]))
                    .toList();
            double[] heights = rows.stream().mapToDouble(row -> row[0]).toArray();
            double[] speeds = rows.stream().mapToDouble(row -> row[1]).toArray();
            Table line = line(run, "x" + x.replaceFirst("\\.0$", "").replace('.', '_'));
            double[] y = line.column("y");
            double[] u = line.column("u_mean");
            return largest(IntStream.range(0, y.length).mapToDouble(i -> u[i] - interpolate(heights, speeds, y[i])));
        });
    }

    private static Check peak(String ours, String theirs) {
        return new Check(
                "first peak of " + ours,
                COUETTE,
                0.05,
                (run, file) -> firstPeak(run.history(), "time", ours) / firstPeak(file, "t", theirs) - 1);
    }

    private static double firstPeak(Path file, String timeColumn, String column) {
        Table table = Table.readCsv(file);
        double[] time = table.column(timeColumn);
        double[] values = table.column(column);
        return largest(IntStream.range(0, time.length)
                .filter(n -> time[n] < FIRST_TROUGH)
                .mapToDouble(n -> values[n]));
    }

    private static List<Check> cylinder(double slack) {
        String measured = "Parnaudeau 2008,PIV";
        return List.of(
                figure("St", CYLINDER, measured, 0.03 * slack, run -> mean(run, "cylinder", "strouhal")),
                figure(
                        "cd",
                        CYLINDER,
                        "Lourenco-Shih 1993,experiment",
                        0.07 * slack,
                        run -> mean(run, "cylinder", "drag_coefficient")),
                figure("Lr", CYLINDER, measured, Check.NO_LIMIT, CurvedRows::recirculationLength));
    }

    /** From the rear of the cylinder, where the centre line starts, to the end of the backflow. */
    private static double recirculationLength(RunFolder run) {
        Table line = line(run, "centre");
        double[] s = line.column("distance");
        double[] u = line.column("u_mean");
        return IntStream.range(1, s.length)
                .filter(i -> u[i - 1] < 0 && u[i] >= 0)
                .mapToDouble(i -> s[i] - (s[i] - s[i - 1]) * u[i] / (u[i] - u[i - 1]))
                .max()
                .orElse(Double.NaN);
    }

    /** The case's area is that of one wall, so a wall's drag coefficient is its skin friction. */
    private static List<Check> duct() {
        return List.of(
                figure("cf", "duct/pirozzoli2018_friction.csv", "4410", 0.03, run -> Stream.of(
                                "ymin", "ymax", "zmin", "zmax")
                        .mapToDouble(name -> mean(run, name, "drag_coefficient"))
                        .average()
                        .orElseThrow()),
                new Check("corner vortices missing", "", 0, (run, file) -> missingVortices(run) / 8.0));
    }

    /**
     * Each octant should have a circulation from the axis into its corner, along the wall, where it adds nothing, and
     * back along the bisector. It counts if it has that sense and is at least a fifth of the mean of the eight.
     */
    private static long missingVortices(RunFolder run) {
        DoubleStream.Builder all = DoubleStream.builder();
        for (int y : new int[] {-1, 1}) {
            for (int z : new int[] {-1, 1}) {
                double intoCorner = outflow(line(run, y == z ? "diagonal" : "antidiagonal"), y, z);
                all.add(intoCorner - outflow(line(run, "vertical"), y, 0));
                all.add(intoCorner - outflow(line(run, "horizontal"), 0, z));
            }
        }
        double[] circulations = all.build().toArray();
        double least = Arrays.stream(circulations).map(Math::abs).average().orElseThrow() / 5;
        return Arrays.stream(circulations).filter(value -> !(value > least)).count();
    }

    /** The integral of the mean velocity along a line, from the axis to the point (y, z) on the wall. */
    private static double outflow(Table line, int y, int z) {
        double[] ys = line.column("y");
        double[] zs = line.column("z");
        double[] v = line.column("v_mean");
        double[] w = line.column("w_mean");
        return IntStream.range(1, ys.length)
                .filter(i -> y * (ys[i] + ys[i - 1]) + z * (zs[i] + zs[i - 1]) > 0)
                .mapToDouble(i -> (y * (v[i] + v[i - 1]) + z * (w[i] + w[i - 1])) / (ys.length - 1))
                .sum();
    }

    static Check figure(String column, String data, String row, double limit, ToDoubleFunction<RunFolder> measured) {
        return new Check(
                column, data, limit, (run, file) -> measured.applyAsDouble(run) / published(file, row, column) - 1);
    }

    /** A cell of the row that starts with some text. */
    private static double published(Path file, String start, String column) {
        List<String[]> rows = cells(file);
        return Double.parseDouble(rows.stream()
                .filter(row -> String.join(",", row).startsWith(start))
                .findFirst()
                .orElseThrow()[List.of(rows.get(0)).indexOf(column)]);
    }

    static JsonObject wall(RunFolder run, String name) {
        return Figures.summary(run)
                .getAsJsonObject("statistics")
                .getAsJsonObject("walls")
                .getAsJsonObject(name);
    }

    /** NaN if the run did not find it. */
    private static double mean(RunFolder run, String wall, String figure) {
        JsonObject figures = wall(run, wall);
        return figures.has(figure) && figures.get(figure).isJsonPrimitive()
                ? figures.get(figure).getAsDouble()
                : Double.NaN;
    }

    private static Table line(RunFolder run, String name) {
        return Table.readCsv(run.path().resolve("statistics/lines/" + name + ".csv"));
    }
}
