package subscale.report.reference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** How a run's statistics differ from a reference. */
public final class Differences {
    private static final double LOG_LAYER = 30;
    private static final String ERROR = "_error";
    private static final String Y = "y_plus";
    private static final String U = "u_plus";

    /**
     * One quantity that both sides have.
     *
     * @param quantity its name in words
     * @param error the standard error of ours, or NaN if it has none
     */
    public record Row(String quantity, double ours, double error, double theirs) {
        public double percent() {
            return 100 * (ours - theirs) / theirs;
        }
    }

    private final Table profiles;
    private final Map<String, Double> scalars;
    private final ReferenceData reference;
    private final List<Row> rows = new ArrayList<>();

    private Differences(StatisticsFile ours, ReferenceData reference) {
        profiles = ours.main();
        scalars = ours.scalars();
        this.reference = reference;
    }

    public static List<Row> of(StatisticsFile ours, ReferenceData theirs) {
        return SpectrumDifferences.of(ours, theirs)
                .map(SpectrumDifferences::rows)
                .orElseGet(() -> new Differences(ours, theirs).rows());
    }

    private List<Row> rows() {
        addScalar("Friction Reynolds number", ReferenceData.RE_TAU, theirs(ReferenceData.RE_TAU));
        double bulk = theirs(ChannelFigures.BULK);
        addScalar("Bulk velocity U+", ChannelFigures.BULK, bulk);
        if (scalars.containsKey(ChannelFigures.CENTRE)) {
            addScalar("Centre velocity U+", ChannelFigures.CENTRE, theirs(ChannelFigures.CENTRE));
        } else {
            rows.add(at("Centre velocity U+", U, profiles.rows() - 1, theirs(ChannelFigures.CENTRE)));
        }
        addScalar(
                "Skin friction",
                ChannelFigures.FRICTION,
                reference.scalars().getOrDefault(ChannelFigures.FRICTION, ChannelFigures.friction(bulk)));
        worstMeanVelocity().ifPresent(rows::add);
        for (String name : ChannelFigures.PEAKED) {
            String quantity =
                    "Peak " + name.replace("_plus", "+").replace('_', ' ').replace("uv", "−uv");
            ChannelFigures.peakRow(profiles, name)
                    .ifPresent(row -> rows.add(at(quantity, name, row, theirs(name + ChannelFigures.PEAK))));
        }
        return rows.stream().filter(row -> Double.isFinite(row.percent())).toList();
    }

    private double theirs(String name) {
        return reference.scalars().getOrDefault(name, Double.NaN);
    }

    private void addScalar(String quantity, String name, double theirs) {
        rows.add(new Row(
                quantity,
                scalars.getOrDefault(name, Double.NaN),
                scalars.getOrDefault(name + ERROR, Double.NaN),
                theirs));
    }

    private Row at(String quantity, String name, int row, double theirs) {
        return new Row(quantity, Math.abs(cell(name, row)), cell(name + ERROR, row), theirs);
    }

    private double cell(String name, int row) {
        return profiles.names().contains(name) ? profiles.column(name)[row] : Double.NaN;
    }

    private Optional<Row> worstMeanVelocity() {
        Table theirs = reference.tables().get(ReferenceData.PROFILES);
        if (theirs == null || !theirs.names().containsAll(List.of(Y, U))) {
            return Optional.empty();
        }
        return IntStream.range(0, profiles.rows())
                .filter(row -> cell(Y, row) > LOG_LAYER)
                .mapToObj(row -> at(
                        String.format(Locale.ROOT, "Mean velocity, worst above y+ = 30 (at %.0f)", cell(Y, row)),
                        U,
                        row,
                        linearInLog(theirs.column(Y), theirs.column(U), cell(Y, row))))
                .filter(row -> Double.isFinite(row.percent()))
                .max(Comparator.comparingDouble(row -> Math.abs(row.percent())));
    }

    /** Linear in log y, which is exact in a log layer however few the points; NaN outside the data. */
    static double linearInLog(double[] y, double[] u, double height) {
        int[] known = IntStream.range(0, y.length)
                .filter(j -> y[j] > 0 && !Double.isNaN(u[j]))
                .toArray();
        for (int i = 1; i < known.length; i++) {
            int a = known[i - 1];
            int b = known[i];
            if (y[a] <= height && height <= y[b] && y[a] < y[b]) {
                return u[a] + (u[b] - u[a]) * Math.log(height / y[a]) / Math.log(y[b] / y[a]);
            }
        }
        return Double.NaN;
    }
}
