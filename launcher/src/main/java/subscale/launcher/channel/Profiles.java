package subscale.launcher.channel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import subscale.core.geometry.Patch;

/** Moments and spectra in wall units. */
final class Profiles {
    /** A variance below this share of the mean square is lost to rounding in the higher moments. */
    private static final double RESOLVABLE = 1e-7;

    private static final List<String> COMPONENTS = List.of("u", "v", "w");

    private Profiles() {}

    static void addScalars(WallUnits to) {
        double bulk = to.mean[SampleLayout.BULK];
        to.scalar("re_tau", to.uTau * to.h / to.nu);
        to.scalar("u_tau", to.uTau);
        to.scalar("bulk_velocity", bulk);
        to.scalar("bulk_velocity_plus", bulk / to.uTau);
        to.scalar("skin_friction", skinFriction(to.mean));
        Patch box = to.layout.setup().mesh().patch(0);
        double perLength = to.uTau / to.nu;
        to.scalar("dx_plus", box.axis(0).length() / box.axis(0).elements() * perLength);
        to.scalar("dy_wall_plus", box.axis(1).width(0) * perLength);
        to.scalar("dy_centre_plus", box.axis(1).width(box.axis(1).elements() / 2) * perLength);
        if (box.dimension() == 3) {
            to.scalar("dz_plus", box.axis(2).length() / box.axis(2).elements() * perLength);
        }
    }

    static double skinFriction(double[] mean) {
        return 2 * mean[SampleLayout.SHEAR] / (mean[SampleLayout.BULK] * mean[SampleLayout.BULK]);
    }

    static void addMoments(WallUnits to) {
        double[][] m = Stream.of(AtKnots.values())
                .map(moment -> to.layout.profile(to.mean, moment))
                .toArray(double[][]::new);
        int rows = m[0].length;
        String table = WallUnits.MAIN;
        to.heights(table, rows, to.layout.y()::breakAt);
        to.column(table, "u_plus", rows, j -> m[0][j] / to.uTau);
        List<AtKnots> velocity = List.of(AtKnots.U, AtKnots.V, AtKnots.W);
        for (int c = 0; c < 3; c++) {
            rms(to, COMPONENTS.get(c), m, velocity.get(c), to.uTau);
        }
        double[] uv = to.column(table, "uv_plus", rows, j -> m[index(AtKnots.UV)][j] / (to.uTau * to.uTau));
        to.scalar("turbulent_stress", Arrays.stream(uv).map(Math::abs).max().orElseThrow());
        rms(to, "p", m, AtKnots.P, to.uTau * to.uTau);
        rms(to, "omega_x", m, AtKnots.OMEGA_X, to.uTau * to.uTau / to.nu);
        rms(to, "omega_y", m, AtKnots.OMEGA_Y, to.uTau * to.uTau / to.nu);
        rms(to, "omega_z", m, AtKnots.OMEGA_Z, to.uTau * to.uTau / to.nu);
        for (int c = 0; c < 3; c++) {
            int first = index(velocity.get(c));
            to.column(table, COMPONENTS.get(c) + "_skewness", rows, j -> standardised(m, first, j, 3, to.uTau));
            to.column(table, COMPONENTS.get(c) + "_flatness", rows, j -> standardised(m, first, j, 4, to.uTau));
        }
    }

    private static int index(PlaneMean quantity) {
        return quantity.ordinal();
    }

    /** The mean square follows the mean among the {@link AtKnots}. */
    private static void rms(WallUnits to, String name, double[][] m, AtKnots mean, double unit) {
        double[] first = m[index(mean)];
        double[] second = m[index(mean) + 1];
        to.column(
                WallUnits.MAIN,
                name + "_rms_plus",
                first.length,
                j -> Math.sqrt(Math.max(0, second[j] - first[j] * first[j])) / unit);
    }

    /** The third or fourth central moment over that power of the rms; zero where nothing fluctuates. */
    private static double standardised(double[][] m, int first, int j, int order, double uTau) {
        double mean = m[first][j];
        double variance = m[first + 1][j] - mean * mean;
        if (!(variance > RESOLVABLE * (mean * mean + RESOLVABLE * uTau * uTau))) {
            return 0;
        }
        double third = m[first + 2][j] - 3 * mean * variance - Math.pow(mean, 3);
        double fourth = m[first + 3][j] - 4 * mean * third - 6 * mean * mean * variance - Math.pow(mean, 4);
        return (order == 3 ? third : fourth) / Math.pow(variance, order / 2.0);
    }

    static void addSpectra(WallUnits to) {
        PlaneSpectra spectra = to.layout.spectra();
        Patch box = to.layout.setup().mesh().patch(0);
        for (int n = 0; n < spectra.heights().size(); n++) {
            double y = spectra.heights().get(n) * to.h;
            to.scalar("spectrum_" + n + "_y", y);
            to.scalar("spectrum_" + n + "_y_plus", y * to.uTau / to.nu);
            for (int d : spectra.directions()) {
                String table = "spectrum_" + (d == 0 ? "x" : "z") + "_" + n;
                to.column(
                        table,
                        "k",
                        spectra.modes(d),
                        k -> 2 * Math.PI * k * to.h / box.axis(d).length());
                for (int f = 0; f <= box.dimension(); f++) {
                    boolean pressure = f == box.dimension();
                    double mean = to.mean[to.layout.spectraAt() + spectra.at(n, f, 0)];
                    int at = to.layout.spectraAt() + spectra.at(n, f, d) + 1;
                    double unit = Math.pow(to.uTau, pressure ? 4 : 2);
                    to.column(
                            table,
                            (pressure ? "p" : COMPONENTS.get(f)).repeat(2),
                            spectra.modes(d),
                            k -> (to.mean[at + k] - (k == 0 ? mean * mean : 0)) / unit);
                }
            }
        }
    }
}
