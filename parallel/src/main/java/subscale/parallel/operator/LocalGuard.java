package subscale.parallel.operator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Slot;
import subscale.core.solve.nonlinear.CorrectionGuard;

/**
 * Accepts a correction that is small at every control point. A norm over the domain would not see an instability, which
 * starts in a few thin elements. So a velocity is measured both by its speed and by the rate at which it crosses the
 * element there; any other field by its value.
 */
public final class LocalGuard implements CorrectionGuard {
    /**
     * The largest correction that is accepted, as a share of the field's own largest size. It was chosen on the channel
     * at Re_τ 395.
     */
    private static final double OF_FIELD = 0.3;

    /**
     * From this Courant number, or relative change, a correction may be as large as the change over the step; a mode
     * that flips its sign needs twice that. Below it the share falls with the cube of the step, which keeps second
     * order.
     */
    private static final double BRISK = 0.7;

    /** The share goes no lower than the usual tolerance of converged steps. */
    private static final double LEAST_SHARE = 1e-3;

    /** A correction below this share of the field passes, however steady that is. */
    private static final double NEGLIGIBLE = 1e-6;

    private final Domain domain;
    private final List<Field> fields;

    /** G at each owned point, as xx, yy, zz, 2xy, 2yz, 2zx. */
    private final double[] metric;

    /** Collective. */
    public LocalGuard(Domain domain, List<Field> all) {
        this.domain = domain;
        fields = all.stream().filter(Field::evolves).toList();
        int n = domain.mesh().dimension();
        int stride = domain.space().fields();
        metric = new double[6 * domain.space().ownedPoints()];
        double[] volumes = domain.volumes();
        double[][][] loads = domain.mesh().sector().isPresent() ? acrossSeam(n) : new double[0][][];
        for (int k = 0; k < 6; k++) {
            int i = k % 3;
            int j = (i + k / 3) % 3;
            if (i < n && j < n && (i == j || !domain.mesh().isBox())) {
                double[] load = loads.length > 0 ? loads[i][j] : unsummed(i, j);
                domain.ghosts().accumulateScalars(load);
                for (int point = 0; point < domain.space().ownedPoints(); point++) {
                    double mean = load[point * stride] / volumes[point * stride];
                    metric[6 * point + k] = Double.isFinite(mean) ? (i == j ? 1 : 2) * mean : 0;
                }
            }
        }
    }

    private double[] unsummed(int i, int j) {
        Expr test = Expr.of(new Slot(Level.TEST, 0, Derivative.VALUE));
        return domain.unsummed(domain.kernels().volume(), test.times(Expr.of(new Metric(i, j))), new Inputs());
    }

    /** All loads of G, as RᵀGR at the images of a sector. */
    private double[][][] acrossSeam(int n) {
        double[][][] loads = new double[n][n][];
        for (int i = 0; i < n; i++) {
            int row = i;
            Arrays.setAll(loads[i], j -> unsummed(row, j));
            domain.space().images().turnAcross(loads[i], false);
        }
        IntStream.range(0, n).forEach(j -> domain.space()
                .images()
                .turnAcross(Arrays.stream(loads).map(row -> row[j]).toArray(double[][]::new), false));
        return loads;
    }

    @Override
    public boolean accepts(double[] correction, double[] from, double[] to, double dt) {
        // For each field and measure: the squares of the correction, of the change and of the field.
        double[] most = new double[6 * fields.size()];
        for (int f = 0; f < fields.size(); f++) {
            if (fields.get(f).components() == 1) {
                measureScalar(fields.get(f).first(), correction, from, to, most, 6 * f);
            } else {
                measureVector(fields.get(f), correction, from, to, most, 6 * f);
            }
        }
        domain.ranks().max(most);

        double pace = 0;
        for (int at = 0; at < most.length; at += 6) {
            pace = Math.max(
                    pace, Math.max(most[at + 5] * dt * dt / 4, most[at + 2] > 0 ? most[at + 1] / most[at + 2] : 0));
        }
        double ofChange = Math.max(LEAST_SHARE, Math.min(1, Math.pow(Math.sqrt(pace) / BRISK, 3)));
        for (int at = 0; at < most.length; at += 3) {
            double size = Math.sqrt(most[at + 2]);
            double allowed = Math.min(OF_FIELD * size, Math.max(ofChange * Math.sqrt(most[at + 1]), NEGLIGIBLE * size));
            if (!(Math.sqrt(most[at]) <= allowed && Double.isFinite(size))) {
                return false;
            }
        }
        return true;
    }

    private void measureScalar(int field, double[] correction, double[] from, double[] to, double[] most, int at) {
        for (int i = field; i < domain.vectors().owned(); i += domain.space().fields()) {
            raise(most, at, correction[i] * correction[i]);
            raise(most, at + 1, (to[i] - from[i]) * (to[i] - from[i]));
            raise(most, at + 2, to[i] * to[i]);
        }
    }

    private void measureVector(Field field, double[] correction, double[] from, double[] to, double[] most, int at) {
        int stride = domain.space().fields();
        int last = field.components() - 1;
        double inSpace = last == 2 ? 1 : 0;
        for (int i = field.first(), g = 0; g < metric.length; i += stride, g += 6) {
            raise(most, at, g, correction[i], correction[i + 1], inSpace * correction[i + last]);
            raise(most, at + 1, g, to[i] - from[i], to[i + 1] - from[i + 1], inSpace * (to[i + last] - from[i + last]));
            raise(most, at + 2, g, to[i], to[i + 1], inSpace * to[i + last]);
        }
    }

    private void raise(double[] most, int at, int g, double x, double y, double z) {
        raise(most, at, x * x + y * y + z * z);
        raise(
                most,
                at + 3,
                x * (metric[g] * x + metric[g + 3] * y)
                        + y * (metric[g + 1] * y + metric[g + 4] * z)
                        + z * (metric[g + 2] * z + metric[g + 5] * x));
    }

    /** What is not a number counts as infinite. */
    private static void raise(double[] most, int at, double value) {
        if (!(value <= most[at])) {
            most[at] = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
        }
    }
}
