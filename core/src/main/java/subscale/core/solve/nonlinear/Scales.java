package subscale.core.solve.nonlinear;

import java.util.Arrays;
import subscale.core.solve.linear.Vectors;

/**
 * What makes a solver's norms independent of the units. Each array has an entry for each scalar field, and then for
 * each global unknown.
 *
 * @param weights the factors that bring the equations to one size
 * @param sizes the typical sizes of the unknowns; zero for one that is to be left out
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Scales(Vectors vectors, double[] weights, double[] sizes) {
    /** Those of equations without units. */
    public static Scales ofOne(Vectors vectors, int fields) {
        double[] ones = new double[fields + vectors.globals()];
        Arrays.fill(ones, 1);
        return new Scales(vectors, ones, ones);
    }

    private int fields() {
        return weights.length - vectors.globals();
    }

    /** The size of the unknown at an entry of a vector. */
    double size(int entry) {
        return sizes[entry < vectors.local() ? entry % fields() : fields() + entry - vectors.local()];
    }

    /** Multiplies a residual by a power of the weights. They are powers of two, so −1 undoes 1 exactly. */
    void weigh(double[] r, int power) {
        int fields = fields();
        for (int f = 0; f < fields; f++) {
            double factor = Math.pow(weights[f], power);
            for (int i = f; factor != 1 && i < vectors.local(); i += fields) {
                r[i] *= factor;
            }
        }
        for (int k = 0; k < vectors.globals(); k++) {
            r[vectors.local() + k] *= Math.pow(weights[fields + k], power);
        }
    }

    /** The root mean square of some unknowns, each over its size. Collective. */
    double relative(double[] x) {
        int fields = fields();
        double[] sums = {0, vectors.owned()};
        for (int f = 0; f < fields; f++) {
            double squares = 0;
            for (int i = f; i < vectors.owned(); i += fields) {
                squares += x[i] * x[i];
            }
            sums[0] += sizes[f] > 0 ? squares / sizes[f] / sizes[f] : 0;
        }
        vectors.sumOverRanks().accept(sums);
        return Math.sqrt(sums[0] / sums[1]);
    }
}
