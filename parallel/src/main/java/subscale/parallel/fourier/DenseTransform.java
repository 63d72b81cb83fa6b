package subscale.parallel.fourier;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import subscale.core.solve.linear.Vectors;
import subscale.core.space.Index;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;
import subscale.parallel.operator.Domain;

/** Multiplies a box's fields by a real matrix along each direction, and on the way back by its transpose. */
public final class DenseTransform implements Transform {
    /** The matrix of a field in a direction, as [mode][position]. */
    @FunctionalInterface
    public interface Matrices {
        double[][] of(int field, int direction);
    }

    private final int rank;
    private final int fields;
    private final Pencils[] pencils;
    private final Route[] routes;
    private final double[][] values;

    /** [direction][field][row][column], and the transposes. */
    private final double[][][][] matrices;

    private final double[][][][] transposes;

    /** One field's lines, as [direction][position][line], so that loops run across the lines. */
    private final double[][][] rows;

    private final double[][] sums;
    private final double[] result;

    public DenseTransform(Domain domain, Matrices given) {
        Communicator ranks = domain.ranks();
        rank = ranks.rank();
        fields = domain.space().fields();
        int dimension = domain.mesh().dimension();
        Index extent = domain.space().numbering().lattice(0);
        pencils = new Pencils[dimension];
        routes = new Route[dimension];
        values = new double[dimension][];
        rows = new double[dimension][][];
        sums = new double[dimension][];
        matrices = new double[dimension][fields][][];
        transposes = new double[dimension][fields][][];
        for (int d = 0; d < dimension; d++) {
            pencils[d] = Pencils.of(extent, d, ranks.size());
            Pencils before = pencils[Math.max(0, d - 1)];
            routes[d] = d == 0
                    ? pencils[d].route(
                            ranks,
                            domain.space().ownedPoints(),
                            i -> extent.unflatten(domain.space().number(i)),
                            fields)
                    : pencils[d].route(ranks, before.items(rank), i -> before.site(rank, i), fields);
            values[d] = new double[Math.multiplyExact(pencils[d].items(rank), fields)];
            rows[d] = new double[extent.get(d)][pencils[d].lines(rank)];
            sums[d] = new double[pencils[d].lines(rank)];
            for (int f = 0; f < fields; f++) {
                matrices[d][f] = given.of(f, d);
                transposes[d][f] = CommonOps_DDRM.transpose(new DMatrixRMaj(matrices[d][f]), null)
                        .get2DData();
            }
        }
        result = new double[Math.multiplyExact(2, values[dimension - 1].length)];
    }

    @Override
    public Pencils modes() {
        return pencils[pencils.length - 1];
    }

    @Override
    public int place(Index site) {
        return modes().item(site) * fields;
    }

    @Override
    public int imaginaryOffset() {
        return result.length / 2;
    }

    @Override
    public double[] forward(double[] vector) {
        double[] latest = vector;
        for (int d = 0; d < pencils.length; d++) {
            routes[d].backward(latest, values[d]);
            latest = values[d];
            multiply(d, matrices[d]);
        }
        System.arraycopy(latest, 0, result, 0, latest.length);
        Arrays.fill(result, latest.length, result.length, 0);
        return result;
    }

    @Override
    public void backward(double[] vector) {
        double[] last = values[pencils.length - 1];
        System.arraycopy(result, 0, last, 0, last.length);
        for (int d = pencils.length - 1; d >= 0; d--) {
            multiply(d, transposes[d]);
            routes[d].forward(values[d], d == 0 ? vector : values[d - 1]);
        }
    }

    private void multiply(int d, double[][][] byField) {
        double[][] in = rows[d];
        double[] sum = sums[d];
        double[] data = values[d];
        int stride = in.length * fields;
        for (int f = 0; f < fields; f++) {
            for (int i = 0; i < in.length; i++) {
                for (int line = 0, at = i * fields + f; line < sum.length; line++, at += stride) {
                    in[i][line] = data[at];
                }
            }
            for (int i = 0; i < in.length; i++) {
                combine(byField[f][i], in, sum);
                for (int line = 0, at = i * fields + f; line < sum.length; line++, at += stride) {
                    data[at] = sum[line];
                }
            }
        }
    }

    private static void combine(double[] weights, double[][] in, double[] sum) {
        Arrays.fill(sum, 0);
        int j = 0;
        for (; j + 3 <= in.length; j += 3) {
            addThree(sum, weights[j], in[j], weights[j + 1], in[j + 1], weights[j + 2], in[j + 2]);
        }
        for (; j < in.length; j++) {
            Vectors.add(sum, weights[j], in[j]);
        }
    }

    private static void addThree(double[] sum, double a, double[] x, double b, double[] y, double c, double[] z) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * x[i] + b * y[i] + c * z[i];
        }
    }
}
