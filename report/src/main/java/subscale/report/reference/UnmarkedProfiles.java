package subscale.report.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.Table;

/**
 * Profiles beside a column {@code y_plus} whose names do not say that they are in wall units, as in the files of Lee
 * and Moser
 * (2015) and of El Khoury et al. (2013). Their values tell.
 */
final class UnmarkedProfiles {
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

    /** The buffer layer and a wake depart by less than this from the linear and the logarithmic law. */
    private static final double NEAR_THE_LAW = 0.3;

    /** Below this y⁺, u⁺ is y⁺ closely enough to tell wall units from m/s in a wind tunnel, where u_τ is near 1. */
    private static final double SUBLAYER = 3;

    private static final double NEAR_THE_LINE = 0.03;

    /** Every turbulent wall has its peak of the streamwise rms between these. */
    private static final double LOWEST_PEAK = 2;

    private static final double HIGHEST_PEAK = 4;

    private UnmarkedProfiles() {}

    /** Those of the other columns that are in wall units, and that the profiles lack. */
    static List<String> among(Table others, Table profiles) {
        List<String> found = new ArrayList<>();
        if (!profiles.names().contains("u_plus")) {
            if (!others.names().contains("u") || !followsTheLaw(others)) {
                return found;
            }
            found.add("u");
        }
        boolean peaked = Stream.of("uu", "uz_rms")
                .filter(others.names()::contains)
                .mapToDouble(name -> Arrays.stream(converted(others, name))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0))
                .anyMatch(peak -> peak > LOWEST_PEAK && peak < HIGHEST_PEAK);
        Set<String> given = new HashSet<>(profiles.names());
        for (String name : others.names()) {
            if (peaked && STRESSES.containsKey(name) && given.add(STRESSES.get(name))) {
                found.add(name);
            }
        }
        return found;
    }

    /** The profiles with some of the other columns, under our names. Both tables have the same rows. */
    static Table added(Table profiles, Table others, List<String> names) {
        Table all = profiles;
        for (String name : names) {
            all = all.with(STRESSES.getOrDefault(name, "u_plus"), converted(others, name));
        }
        return all;
    }

    private static boolean followsTheLaw(Table table) {
        double[] y = table.column("y_plus");
        double[] u = table.column("u");
        int[] rows = IntStream.range(0, y.length)
                .filter(row -> y[row] > 0 && !Double.isNaN(u[row]))
                .toArray();
        return rows.length > 1 && IntStream.of(rows).allMatch(row -> isNearTheLaw(y[row], u[row]));
    }

    private static boolean isNearTheLaw(double y, double u) {
        return y < SUBLAYER
                ? Math.abs(u / y - 1) < NEAR_THE_LINE
                : Math.abs(u / Math.min(y, ChannelFigures.logLaw(y)) - 1) < NEAR_THE_LAW;
    }

    private static double[] converted(Table table, String name) {
        return Arrays.stream(table.column(name))
                .map(value ->
                        name.matches("uu|vv|ww") ? Math.sqrt(Math.max(0, value)) : name.equals("uzur") ? -value : value)
                .toArray();
    }
}
