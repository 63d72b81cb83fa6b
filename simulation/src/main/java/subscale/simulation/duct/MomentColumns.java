package subscale.simulation.duct;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import subscale.core.solve.linear.Vectors;

/** The columns of the main table that follow from a duct's moments. */
record MomentColumns(DuctLayout layout, WallUnits to) {
    /** A variance below this share of the mean square is lost to rounding in the higher moments. */
    private static final double RESOLVABLE = 1e-7;

    private static final List<List<KnotMoment>> POWERS = List.of(
            List.of(KnotMoment.U, KnotMoment.U2, KnotMoment.U3, KnotMoment.U4),
            List.of(KnotMoment.V, KnotMoment.V2, KnotMoment.V3, KnotMoment.V4),
            List.of(KnotMoment.W, KnotMoment.W2, KnotMoment.W3, KnotMoment.W4));

    private static final Set<KnotMoment> ODD_IN_U = Set.of(KnotMoment.U, KnotMoment.U3, KnotMoment.UV);

    private double[] of(KnotMoment moment) {
        double[] profile = layout.profile(to.mean, moment);
        if (ODD_IN_U.contains(moment)) {
            Vectors.scale(profile, to.sense);
        }
        return profile;
    }

    void addTable(IntToDoubleFunction distance) {
        double[] u = of(KnotMoment.U);
        double[] uv = of(KnotMoment.UV);
        to.heights(WallUnits.MAIN, u.length, distance);
        to.column(WallUnits.MAIN, "u_plus", u.length, j -> u[j] / to.uTau);
        for (int c = 0; c < 3; c++) {
            addRms(
                    "uvw".substring(c, c + 1),
                    POWERS.get(c).get(0),
                    POWERS.get(c).get(1),
                    to.uTau);
        }
        double[] stress = to.column(WallUnits.MAIN, "uv_plus", u.length, j -> uv[j] / (to.uTau * to.uTau));
        to.scalar("turbulent_stress", Arrays.stream(stress).map(Math::abs).max().orElseThrow());
        addRms("p", KnotMoment.P, KnotMoment.P2, to.uTau * to.uTau);
        for (int c = 0; c < 3; c++) {
            double[][] powers = POWERS.get(c).stream().map(this::of).toArray(double[][]::new);
            to.column(WallUnits.MAIN, "uvw".charAt(c) + "_skewness", u.length, j -> standardised(powers, j, 3));
            to.column(WallUnits.MAIN, "uvw".charAt(c) + "_flatness", u.length, j -> standardised(powers, j, 4));
        }
    }

    void addRms(String name, KnotMoment mean, KnotMoment square, double unit) {
        double[] first = of(mean);
        double[] second = of(square);
        to.column(
                WallUnits.MAIN,
                name + "_rms_plus",
                first.length,
                j -> Math.sqrt(Math.max(0, second[j] - first[j] * first[j])) / unit);
    }

    /** The third or fourth central moment over that power of the rms; zero where nothing fluctuates. */
    private double standardised(double[][] powers, int j, int order) {
        double mean = powers[0][j];
        double variance = powers[1][j] - mean * mean;
        if (!(variance > RESOLVABLE * (mean * mean + RESOLVABLE * to.uTau * to.uTau))) {
            return 0;
        }
        double third = powers[2][j] - 3 * mean * variance - Math.pow(mean, 3);
        double fourth = powers[3][j] - 4 * mean * third - 6 * mean * mean * variance - Math.pow(mean, 4);
        return (order == 3 ? third : fourth) / Math.pow(variance, order / 2.0);
    }
}
