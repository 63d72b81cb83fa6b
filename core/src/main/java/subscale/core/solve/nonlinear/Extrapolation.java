package subscale.core.solve.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.linear.Vectors;

/**
 * Guesses the change of each scalar field over the next step as a mix of its latest changes. The weights are those that
 * would best have given the last change from the ones before it. So the guess is of high order for a slow flow, follows
 * eddies that pass a point within a few steps, and backs off from a mode that flips its sign from step to step. A
 * field without a rate keeps its value: extrapolating the pressure costs more corrections than it saves.
 */
final class Extrapolation implements Checkpointed {
    private static final int KEPT = 3;

    /** Pulls the weights towards those of a straight line. */
    private static final double RIDGE = 1e-3;

    /**
     * Between these stiffnesses of a point, its rate times the step, its weights go over to those of a straight line.
     */
    private static final double MILD = 0.03;

    private static final double STIFF = 0.09;

    private static final int SIDE = KEPT + 1;
    private static final String PART = "extrapolation";

    private final Vectors vectors;
    private final int fields;
    private final int[] evolving;

    /** The sets of fields that share their weights. */
    private final List<int[]> mixed;

    /** The changes per unit time. The newest is at {@link #taken} modulo their number. */
    private final double[][] changes = new double[KEPT][];

    /** [field][age][age]: the products of the latest changes. The oldest of those is no longer kept itself. */
    private final double[] products;

    private final double[] cornerRates;

    private int taken;

    /**
     * A correction removes only a small share of the error at a point with a high corner rate. A guess of high order
     * makes what is left oscillate and grow, and a straight line never does.
     */
    Extrapolation(Vectors vectors, boolean[] hasRate, List<int[]> mixed, double[] cornerRates) {
        this.mixed = mixed;
        this.cornerRates = cornerRates;

        this.vectors = vectors;
        fields = hasRate.length;
        evolving = IntStream.range(0, fields).filter(f -> hasRate[f]).toArray();
        products = new double[fields * SIDE * SIDE];
        Arrays.setAll(changes, k -> vectors.create());
    }

    boolean isReady() {
        return taken > 1;
    }

    void forget() {
        taken = 0;
    }

    private double[] change(int age) {
        return changes[Math.floorMod(taken - age, KEPT)];
    }

    /** Adds the guess for a step to x. */
    void addTo(double[] x, double dt) {
        double[] last = change(0);
        double[] second = change(1);
        double[] third = change(2);
        for (int f : evolving) {
            double[] weights = weights(f * SIDE * SIDE);

            Vectors.scale(weights, dt);
            for (int i = f; i < vectors.local(); i += fields) {
                x[i] += weights[0] * last[i] + weights[1] * second[i] + weights[2] * third[i];
            }
            for (int point = 0; point < cornerRates.length; point++) {
                double straight = Math.min(1, (cornerRates[point] * dt - MILD) / (STIFF - MILD));
                if (straight > 0) {
                    int i = point * fields + f;
                    x[i] += straight * ((dt - weights[0]) * last[i] - weights[1] * second[i] - weights[2] * third[i]);
                }
            }
        }
    }

    private double[] weights(int at) {
        int count = Math.min(KEPT, taken - 1);
        double[][] gram = new double[count][];
        Arrays.setAll(gram, j -> Arrays.copyOfRange(products, at + (j + 1) * SIDE + 1, at + (j + 2) * SIDE));
        double[] missed = new double[count];
        Arrays.setAll(missed, j -> products[at + j + 1] - gram[0][j]);
        double[] weights = Arrays.copyOf(Gram.solve(gram, missed, RIDGE), KEPT);
        weights[0] += 1;
        return weights;
    }

    /** Takes in a step. {@code from} is overwritten. */
    void add(double[] from, double[] to, double dt) {
        for (int i = 0; i < from.length; i++) {
            from[i] = (to[i] - from[i]) * (1 / dt);
        }

        double[] dots = new double[fields * SIDE];
        for (int f : evolving) {
            multiply(from, f, dots);
        }
        vectors.sumOverRanks().accept(dots);
        for (int i = 0; i < mixed.size(); i++) {
            pool(dots, mixed.get(i));
        }
        for (int f = 0, at = 0; f < fields; f++, at += SIDE * SIDE) {
            for (int j = KEPT; j > 0; j--) {
                System.arraycopy(products, at + (j - 1) * SIDE, products, at + j * SIDE + 1, KEPT);
                products[at + j * SIDE] = dots[f * SIDE + j];
            }
            System.arraycopy(dots, f * SIDE, products, at, SIDE);
        }
        taken++;
        Vectors.copy(from, change(0));
    }

    private static void pool(double[] dots, int[] together) {
        for (int age = 0; age < SIDE; age++) {
            double sum = 0;
            for (int f : together) {
                sum += dots[f * SIDE + age];
            }
            for (int f : together) {
                dots[f * SIDE + age] = sum;
            }
        }
    }

    /** The products of one field of a new change with itself and with those that are kept. */
    private void multiply(double[] change, int field, double[] dots) {
        double[] last = change(0);
        double[] second = change(1);
        double[] third = change(2);
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int i = field; i < vectors.owned(); i += fields) {
            s0 += change[i] * change[i];
            s1 += change[i] * last[i];
            s2 += change[i] * second[i];
            s3 += change[i] * third[i];
        }
        System.arraycopy(new double[] {s0, s1, s2, s3}, 0, dots, field * SIDE, SIDE);
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(
                PART,
                DoubleStream.concat(Arrays.stream(products), DoubleStream.of(taken))
                        .toArray());
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] saved = parts.get(PART);
        if (saved != null) {
            Vectors.copy(saved, products);
            taken = (int) saved[products.length];
        }
    }

    @Override
    public Map<String, double[]> savedVectors() {
        return IntStream.range(0, KEPT).boxed().collect(Collectors.toMap(k -> "change_" + k, k -> changes[k]));
    }
}
