package subscale.report.results;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import subscale.io.output.Table;
import subscale.report.figure.Numbers;
import subscale.report.reference.OnLine;

/**
 * A number that a run gives for a wall or a line, which other runs and publications give too.
 *
 * @param place the name of the wall or the line
 * @param key its name in the summary and in published figures
 * @param name in words, as markup
 * @param error its standard error, or NaN
 */
public record Observable(String place, String key, String name, double value, double error) {
    private static final List<String> AXES = List.of("x", "y", "z");

    /** Keys and their names in turn. */
    private static final List<String> OF_A_WALL = List.of(
            "drag_coefficient",
            "Drag *C*_{*D*}",
            "drag_coefficient_rms",
            "rms of *C*_{*D*}",
            "lift_coefficient",
            "Lift *C*_{*L*}",
            "lift_coefficient_rms",
            "rms of *C*_{*L*}",
            "strouhal",
            "Strouhal number",
            "skin_friction",
            "Skin friction *C*_{*f*}",
            "nusselt",
            "Nusselt number");

    /** Means over the window or, without statistics, the last forces. */
    public static List<Observable> allOf(Run run) {
        List<Observable> all = new ArrayList<>();
        Entries walls = run.means().under("walls");
        walls.keys().forEach(wall -> addMeans(run, wall, walls.under(wall), all));
        all.add(new Observable(
                "volume",
                "nusselt",
                "Nusselt number",
                run.means().number("nusselt_volume"),
                run.means().number("nusselt_volume" + Source.ERROR)));
        Table history = run.data().tables().get(Source.HISTORY);
        for (String column : history == null || !walls.keys().isEmpty() ? List.<String>of() : history.names()) {
            if (column.matches("(force|torque)_[xyz]_.+")) {
                String[] parts = column.split("_", 3);
                String name = load(parts[0], parts[1]) + (run.isSteady() ? "" : " at the end");
                all.add(new Observable(parts[2], parts[0] + "_" + parts[1], name, run.last(column), Double.NaN));
            }
        }
        for (Path file : run.lineFiles()) {
            run.table(file).ifPresent(line -> addBackflow(run, Run.nameOf(file), new OnLine(line), all));
        }
        return all.stream()
                .filter(observable -> Double.isFinite(observable.value))
                .toList();
    }

    /** The value with its 95 % interval, as markup. */
    public String estimate() {
        return Numbers.withError(value, error);
    }

    private static String load(String kind, String axis) {
        return (kind.equals("force") ? "Force *F*" : "Torque *T*") + "_{*" + axis + "*}";
    }

    private static void addMeans(Run run, String wall, Entries means, List<Observable> all) {
        BiConsumer<String, String> mean = (key, name) ->
                all.add(new Observable(wall, key, name, means.number(key), means.number(key + Source.ERROR)));
        for (int i = 0; i < OF_A_WALL.size(); i += 2) {
            mean.accept(OF_A_WALL.get(i), OF_A_WALL.get(i + 1));
        }
        for (String kind : List.of("force", "torque")) {
            AXES.forEach(axis -> mean.accept(kind + "_" + axis, load(kind, axis)));
        }
        means.keys().stream()
                .filter(key -> key.endsWith("_flux"))
                .forEach(key -> mean.accept(key, key.replace('_', ' ')));
        double separation = first(means, "separation");
        all.add(new Observable(wall, "separation", "Separation", separation, first(means, "separation_error")));
        all.add(new Observable(
                wall,
                "reattachment",
                "Reattachment",
                first(means, "reattachment"),
                first(means, "reattachment_error")));
        WallCurve.of(run, wall)
                .filter(curve -> curve.abscissa().equals(WallCurve.ANGLE))
                .ifPresent(circle -> {
                    all.add(new Observable(
                            wall, "separation_angle", "Separation angle, °", circle.at(separation), Double.NaN));
                    double[] angle = circle.table().column(WallCurve.ANGLE);
                    int rear = IntStream.range(0, angle.length).reduce(0, (a, b) -> angle[b] > angle[a] ? b : a);
                    all.add(new Observable(
                            wall,
                            "minus_cp_base",
                            "Base suction −*C*_{*pb*}",
                            -cell(circle.table(), "cp", rear),
                            cell(circle.table(), "cp_error", rear)));
                });
    }

    /** On a line along x, the longest stretch over which the mean flow is reversed, if it ends on the line. */
    private static void addBackflow(Run run, String name, OnLine line, List<Observable> all) {
        String column = line.isAveraged() ? "u_mean" : "u";
        if (!line.abscissa().equals("x")
                || !line.line().names().contains(column)
                || !(line.isAveraged() || run.isSteady())) {
            return;
        }
        double[] x = line.line().column("x");
        double[] u = line.line().column(column);
        double sense = run.stream()[0] < 0 ? -1 : 1;
        double from = x[0];
        double longest = 0;
        for (int i = 1; i < x.length; i++) {
            if (sense * u[i - 1] < 0 != sense * u[i] < 0) {
                double zero = x[i - 1] + (x[i] - x[i - 1]) * u[i - 1] / (u[i - 1] - u[i]);
                longest = sense * u[i] < 0 ? longest : Math.max(longest, Math.abs(zero - from));
                from = zero;
            }
        }
        if (longest > Math.abs(x[1] - x[0])) {
            int least = IntStream.range(0, u.length).reduce(0, (a, b) -> sense * u[b] < sense * u[a] ? b : a);
            all.add(new Observable(name, "recirculation_length", "Recirculation length", longest, Double.NaN));
            all.add(new Observable(
                    name, "u_min", "Strongest backflow", u[least], cell(line.line(), column + Source.ERROR, least)));
        }
    }

    /** That of the longest bubble. */
    private static double first(Entries means, String key) {
        return Arrays.stream(means.list(key)).findFirst().orElse(Double.NaN);
    }

    private static double cell(Table table, String column, int row) {
        return table.names().contains(column) ? table.column(column)[row] : Double.NaN;
    }
}
