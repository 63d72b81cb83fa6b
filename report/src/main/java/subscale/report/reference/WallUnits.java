package subscale.report.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.physics.LawOfTheWall;
import subscale.io.output.Table;

/**
 * Profiles beside a column {@code y_plus} whose names do not say that they are in wall units, as in the files of Lee and Moser
 * (2015) and of El Khoury et al. (2013). Their values tell.
 */
final class WallUnits {
    /** In a pipe z is along the stream, and r points at the wall. */
    private static final Map<String, String> STRESSES = Map.of(
            "uu",
            "u_rms_plus",
            "vv",
            "v_rms_plus",
            "ww",
            "w_rms_plus",
            "uv",
            "uv_plus",
            "uz_rms",
            "u_rms_plus",
            "ur_rms",
            "v_rms_plus",
            "ut_rms",
            "w_rms_plus",
            "uzur",
            "uv_plus");

    static final String COLUMNS = "u|" + String.join("|", STRESSES.keySet());

    /** A wake adds less than this to the law of the wall. */
    private static final double NEAR_THE_LAW = 0.25;

    /** Every turbulent wall has its peak of the streamwise rms between these. */
    private static final double LOWEST_PEAK = 2;

    private static final double HIGHEST_PEAK = 4;

    private WallUnits() {}

    /** The profiles with those of the other columns that are in wall units. Both tables have the same rows. */
    static Table added(Table profiles, Table others) {
        Table all = profiles;
        if (others.names().contains("u") && !all.names().contains("u_plus") && followsTheLaw(others)) {
            all = all.with("u_plus", others.column("u"));
        }
        boolean peaked = Stream.of("uu", "uz_rms")
                .filter(others.names()::contains)
                .mapToDouble(name -> Arrays.stream(converted(others, name))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0))
                .anyMatch(peak -> peak > LOWEST_PEAK && peak < HIGHEST_PEAK);
        for (String name : peaked && all.names().contains("u_plus") ? others.names() : List.<String>of()) {
            String ours = STRESSES.get(name);
            if (ours != null && !all.names().contains(ours)) {
                all = all.with(ours, converted(others, name));
            }
        }
        return all;
    }

    private static boolean followsTheLaw(Table table) {
        double[] y = table.column("y_plus");
        double[] u = table.column("u");
        int[] rows = IntStream.range(0, y.length)
                .filter(row -> y[row] > 0 && !Double.isNaN(u[row]))
                .toArray();
        return rows.length > 1
                && IntStream.of(rows).allMatch(row -> Math.abs(u[row] / LawOfTheWall.uPlus(y[row]) - 1) < NEAR_THE_LAW);
    }

    private static double[] converted(Table table, String name) {
        return Arrays.stream(table.column(name))
                .map(value ->
                        name.matches("uu|vv|ww") ? Math.sqrt(Math.max(0, value)) : name.equals("uzur") ? -value : value)
                .toArray();
    }
}
