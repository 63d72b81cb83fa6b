package subscale.report.reference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import subscale.io.output.Table;

/** The single numbers that follow from a channel's profiles. */
public final class ChannelFigures {
    static final String BULK = "bulk_velocity_plus";
    static final String CENTRE = "centre_velocity_plus";
    static final String FRICTION = "skin_friction";
    static final String PEAK = "_peak";
    static final List<String> PEAKED = List.of("u_rms_plus", "v_rms_plus", "w_rms_plus", "uv_plus");

    /** A profile that starts within the viscous sublayer can be joined to the wall by a straight line. */
    private static final double SUBLAYER = 5;

    private ChannelFigures() {}

    /** Profiles are known to reach the centre only if their y, in half-heights, ends at 1. */
    static Map<String, Double> of(Map<String, Table> tables) {
        Map<String, Double> figures = new HashMap<>();
        Table profiles = tables.get(ReferenceData.PROFILES);
        if (profiles == null) {
            return figures;
        }
        for (String name : PEAKED) {
            // The largest value at an end of the data is no peak.
            peakRow(profiles, name).stream()
                    .filter(row -> row > 0 && row < profiles.rows() - 1)
                    .forEach(row -> figures.put(name + PEAK, Math.abs(profiles.column(name)[row])));
        }
        int last = profiles.rows() - 1;
        if (!profiles.names().containsAll(List.of("y", "y_plus", "u_plus"))
                || !(Math.abs(profiles.column("y")[last] - 1) < 1e-3)) {
            return figures;
        }
        double[] y = profiles.column("y_plus");
        double[] u = profiles.column("u_plus");
        figures.put(ReferenceData.RE_TAU, y[last]);
        figures.put(CENTRE, u[last]);
        if (y[0] <= SUBLAYER) {
            double flux = y[0] * u[0] / 2;
            for (int j = 1; j <= last; j++) {
                flux += (y[j] - y[j - 1]) * (u[j] + u[j - 1]) / 2;
            }
            figures.put(BULK, flux / y[last]);
            figures.put(FRICTION, friction(flux / y[last]));
        }
        figures.values().removeIf(value -> !Double.isFinite(value));
        return figures;
    }

    public static double logLaw(double yPlus) {
        return Math.log(yPlus) / 0.41 + 5.2;
    }

    static double friction(double bulkPlus) {
        return 2 / (bulkPlus * bulkPlus);
    }

    /** Where a column, if there is one, has its largest magnitude. */
    static OptionalInt peakRow(Table table, String name) {
        double[] values = table.names().contains(name) ? table.column(name) : new double[0];
        return IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .reduce((a, b) -> Math.abs(values[b]) > Math.abs(values[a]) ? b : a);
    }
}
