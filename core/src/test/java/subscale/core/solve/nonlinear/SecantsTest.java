package subscale.core.solve.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import subscale.core.solve.linear.Vectors;

/** Sequences of the systems (i + 1) x_i = b_i. */
class SecantsTest {
    private static final int SIZE = 12;

    private final Vectors vectors = new Vectors(SIZE, SIZE, 0, sums -> {});
    private final Secants secants = new Secants(vectors);
    private final double[] x = vectors.create();

    private double[] residual(double[] b) {
        return IntStream.range(0, SIZE).mapToDouble(i -> (i + 1) * x[i] - b[i]).toArray();
    }

    /** Solves one system, and returns the share of its first residual that the guess left. */
    private double solve(double[] b) {
        double[] r = residual(b);
        double first = vectors.norm(r);
        secants.begin(x, r);
        assertThat(r).containsExactly(residual(b), within(1e-11));
        for (int i = 0; i < SIZE; i++) {
            x[i] = b[i] / (i + 1);
        }
        secants.end(x, residual(b));
        return vectors.norm(r) / first;
    }

    /** Two travelling waves span four dimensions. */
    private static double[] waves(int step) {
        return IntStream.range(0, SIZE)
                .mapToDouble(i -> Math.sin(i - 0.7 * step) + Math.cos(2 * i + 1.9 * step))
                .toArray();
    }

    @Test
    void fourSolvesPredictTwoWavesUntilTheyAreForgotten() {
        for (int step = 0; step < 4; step++) {
            assertThat(solve(waves(step))).isGreaterThan(0.01);
        }
        for (int step = 4; step < 11; step++) {
            assertThat(solve(waves(step))).isLessThan(1e-8);
        }
        secants.forget();
        assertThat(solve(waves(11))).isEqualTo(1);
    }

    @Test
    void unrelatedSolvesDoNoHarm() {
        Random random = new Random(1);
        for (int step = 0; step < 10; step++) {
            assertThat(solve(random.doubles(SIZE).toArray())).isLessThanOrEqualTo(1);
        }
    }

    @Test
    void equalMovesAreNoSingularity() {
        for (int step = 1; step < 8; step++) {
            double[] b = waves(0);
            Vectors.scale(b, step);
            assertThat(solve(b)).isCloseTo(step == 1 ? 1 : 0, within(1e-8));
        }
    }
}
