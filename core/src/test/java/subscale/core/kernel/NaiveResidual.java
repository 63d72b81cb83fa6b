package subscale.core.kernel;

import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** The flow's residual written out point by point and function by function, with no symbolic algebra. */
final class NaiveResidual {
    static final double NU = 0.02;
    static final double C_I = 36;
    static final double DT = 0.1;

    private final LocalBlock block;
    private final int n;
    private final double[] state;
    private final double[] rates;
    private final boolean supg;
    private final double[] residual;

    private NaiveResidual(LocalBlock block, double[] state, double[] rates, boolean supg) {
        this.block = block;
        this.state = state;
        this.rates = rates;
        this.supg = supg;
        n = block.patch().dimension();
        residual = new double[state.length];
    }

    /** The force is f_i = x_i. */
    static double[] of(LocalBlock block, double[] state, double[] rates, boolean supg) {
        NaiveResidual naive = new NaiveResidual(block, state, rates, supg);
        Rule gauss = Rule.gauss(block.patch().highestDegree() + 1);
        Index points = Index.of(d -> d < naive.n ? gauss.size() : 1);
        block.block()
                .extent()
                .forEach(e ->
                        points.forEach(q -> naive.addPoint(block.block().from().plus(e), gauss, q)));
        return naive.residual;
    }

    private void addPoint(Index element, Rule gauss, Index q) {
        double[] x = new double[3];
        double[] g = new double[3];
        double[][][] tables = new double[3][3][];
        double weight = 1;
        for (int d = 0; d < 3; d++) {
            Basis axis = block.patch().axis(d);
            double h = axis.width(element.get(d));
            x[d] = axis.position(element.get(d), gauss.point(q.get(d)));
            g[d] = d < n ? 4 / (h * h) : 0;
            weight *= d < n ? gauss.weight(q.get(d), h) : 1;
            for (int order = 0; order < 3; order++) {
                tables[d][order] = axis.evaluate(element.get(d), x[d], order);
            }
        }
        Index first = Index.of(d -> block.patch().axis(d).first(element.get(d)));
        Index functions = Index.of(d -> tables[d][0].length);
        double[][] fields = new double[n + 1][5];
        double[] rate = new double[n + 1];
        functions.forEach(a -> {
            double[] shape = shape(tables, a);
            int at = block.point(first.plus(a)) * (n + 1);
            for (int f = 0; f <= n; f++) {
                rate[f] += shape[3] * rates[at + f];
                Vectors.add(fields[f], state[at + f], shape);
            }
        });
        double[][] factors = factors(fields, rate, x, g);
        double volume = weight;
        functions.forEach(a -> {
            double[] shape = shape(tables, a);
            int at = block.point(first.plus(a)) * (n + 1);
            for (int f = 0; f <= n; f++) {
                for (int k = 0; k < 4; k++) {
                    residual[at + f] += volume * factors[f][k] * shape[k];
                }
            }
        });
    }

    /** The three first derivatives, the value and the Laplacian of one function. */
    private static double[] shape(double[][][] tables, Index a) {
        double x = tables[0][0][a.x()];
        double y = tables[1][0][a.y()];
        double z = tables[2][0][a.z()];
        return new double[] {
            tables[0][1][a.x()] * y * z,
            x * tables[1][1][a.y()] * z,
            x * y * tables[2][1][a.z()],
            x * y * z,
            tables[0][2][a.x()] * y * z + x * tables[1][2][a.y()] * z + x * y * tables[2][2][a.z()]
        };
    }

    /** What multiplies the derivatives and the value of each field's test function. */
    private double[][] factors(double[][] u, double[] rate, double[] force, double[] g) {
        double overTauSquared = 4 / (DT * DT);
        double divergence = 0;
        for (int i = 0; i < n; i++) {
            overTauSquared += g[i] * u[i][3] * u[i][3] + C_I * NU * NU * g[i] * g[i];
            divergence += u[i][i];
        }
        double tauM = 1 / Math.sqrt(overTauSquared);
        double pressure = u[n][3] - divergence / (tauM * (g[0] + g[1] + g[2]));
        double[][] factors = new double[n + 1][4];
        double[] a = new double[n];
        for (int i = 0; i < n; i++) {
            double rM = rate[i] + u[n][i] - NU * u[i][4] - force[i];
            for (int j = 0; j < n; j++) {
                rM += u[i][j] * u[j][3];
            }
            a[i] = u[i][3] - tauM * rM;
            factors[n][i] = tauM * rM;
            factors[i][3] = rate[i] - force[i];
        }
        factors[n][3] = divergence;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                factors[i][j] = NU * (u[i][j] + u[j][i]) - a[i] * (supg ? u[j][3] : a[j]) - (i == j ? pressure : 0);
            }
        }
        return factors;
    }
}
