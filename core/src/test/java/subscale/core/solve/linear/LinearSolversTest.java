package subscale.core.solve.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Precision;
import subscale.core.solve.nonlinear.Anderson;
import subscale.core.solve.nonlinear.Iteration;

/** Each solver against EJML's dense direct solution. */
class LinearSolversTest {
    private static final int N = 60;

    private final Random random = new Random(1);
    private final Vectors vectors = new Vectors(N, N, 0, sums -> {});
    private final double[] b = random.doubles(N, -1, 1).toArray();

    /** A band has no fill outside itself, so the incomplete factors are complete. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 5})
    void blockIluIsExactOnABand(int size) {
        int rows = N / size;
        int[][] columns = new int[rows][];
        Arrays.setAll(columns, row -> IntStream.range(Math.max(0, row - 2), Math.min(rows, row + 3))
                .toArray());
        BlockMatrix matrix =
                new BlockMatrix(new Pattern(IntStream.range(0, columns.length).toArray(), columns), size);
        DMatrixRMaj dense = banded(size, 2);
        for (int row = 0; row < rows; row++) {
            int i = row;
            Arrays.setAll(
                    matrix.values(row),
                    k -> dense.get(i * size + k / size % size, columns[i][k / (size * size)] * size + k % size));
        }
        double[] product = new double[N];
        matrix.multiply(direct(dense, b), product);
        assertArrayEquals(b, product, 1e-13);

        BlockMatrix tiny = new BlockMatrix(matrix.pattern(), size);
        for (int row = 0; row < rows; row++) {
            double[] values = matrix.values(row);
            Arrays.setAll(tiny.values(row), k -> 1e-60 * values[k]);
        }
        BlockIlu compact = new BlockIlu(tiny, true);
        compact.factor(0);
        double[] rough = Arrays.stream(b).map(entry -> 1e-60 * entry).toArray();
        compact.solve(rough);
        assertArrayEquals(
                direct(dense, b),
                rough,
                3e-3 * Arrays.stream(direct(dense, b)).map(Math::abs).max().orElseThrow(),
                "to the share that is dropped, beyond the range of a float");

        BlockIlu factors = new BlockIlu(matrix, false);
        factors.factor(0);
        factors.solve(product);
        assertArrayEquals(direct(dense, b), product, 1e-13);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, N})
    void fgmresReportsItsTrueResidualUnderAChangingPreconditioner(int dimension) {
        DMatrixRMaj a = banded(1, N);
        VectorMap changing = (in, out) -> Arrays.setAll(out, i -> in[i] * (1 + 0.2 * random.nextDouble()));
        double[] x = new double[N];
        double norm = new Fgmres(vectors, dimension).solve(map(a), changing, b, x, 1e-13, () -> true);
        double[] r = new double[N];
        map(a).apply(x, r);
        Vectors.add(r, -1, b);
        assertEquals(vectors.norm(r), norm, 1e-13);
        assertArrayEquals(direct(a, b), x, dimension == N ? 1e-13 : 0.02);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void fgmresEndsCleanlyWhenNothingIsLeft(double scale) {
        Vectors.scale(b, scale);
        double[] x = new double[N];
        new Fgmres(vectors, 10).solve(Vectors::copy, Vectors::copy, b, x, 0, () -> true);
        assertArrayEquals(b, x, 1e-14);
    }

    /** The preconditioner overshoots, so that the plain fixed-point iteration would diverge. */
    @Test
    void andersonFindsTheDirectSolution() {
        DMatrixRMaj a = banded(1, N);
        Iteration.Problem problem = new Iteration.Problem() {
            private int evaluations;

            @Override
            public void residual(double[] x, double[] r) {
                evaluations++;
                map(a).apply(x, r);
                Vectors.add(r, -1, b);
            }

            @Override
            public void precondition(double[] r, double[] correction) {
                Arrays.setAll(correction, i -> 2.5 * r[i] / a.get(i, i));
            }

            @Override
            public double relative(double[] x) {
                return vectors.norm(x);
            }

            @Override
            public double target() {
                return 1e-12;
            }

            @Override
            public boolean mayContinue() {
                return evaluations < 100;
            }
        };
        double[] x = new double[N];
        double[] r = new double[N];
        problem.residual(x, r);
        assertThat(new Anderson(vectors).solve(problem, x, r, vectors.norm(r))).isLessThanOrEqualTo(1e-12);
        assertArrayEquals(direct(a, b), x, 1e-12);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 1", "3, 1, 1", "4, 2, 1", "20, 6, 1", "4, 2, 1e-50", "4, 2, 1e50"})
    void bandedSystemsMatchTheirRealFormInAnyUnits(int size, int reach, double unit) {
        for (Backend backend : new Backend[] {Backend.PLAIN, Backend.fastest()}) {
            BandedSystems.BandShape band = new BandedSystems.BandShape(N / size, size, reach);
            checkBanded(band, new BandedSystems.Workspace(band, 20, Precision.DOUBLE, backend), 1, unit);
            // Each round of refinement gains the seven digits of single precision.
            checkBanded(band, new BandedSystems.Workspace(band, 20, Precision.SINGLE, backend), 2, unit);
        }
    }

    private void checkBanded(BandedSystems.BandShape band, BandedSystems.Workspace work, int rounds, double unit) {
        int count = 18;
        DMatrixRMaj real = banded(band.blockSize(), band.reach());
        DMatrixRMaj imaginary = banded(band.blockSize(), band.reach());
        double[] units =
                IntStream.range(0, N).mapToDouble(i -> i % 2 == 0 ? unit : 1).toArray();
        int[] starts = IntStream.range(0, count).map(s -> 2 * N * s).toArray();
        BandedSystems systems = new BandedSystems(work, new BandedSystems.Places(starts, band.blockSize(), N));
        systems.factor((i, first, re, im) -> {
            for (int j = first; j < Math.min(N, first + re.length); j++) {
                for (int s = 0; s < count; s++) {
                    re[j - first][s] += units[i] * units[j] * real.get(i, j);
                    im[j - first][s] += units[i] * units[j] * imaginary.get(i, j) * s / 8;
                }
            }
        });
        double[] rhs = IntStream.range(0, 2 * N)
                .mapToDouble(i -> b[i < N ? i : 2 * N - 1 - i])
                .toArray();
        for (int s = 0; s < count; s++) {
            DMatrixRMaj whole = CommonOps_DDRM.kron(CommonOps_DDRM.identity(2), real, null);
            CommonOps_DDRM.addEquals(
                    whole, CommonOps_DDRM.kron(new DMatrixRMaj(2, 2, true, 0, -s / 8.0, s / 8.0, 0), imaginary, null));
            DMatrixRMaj solution = new DMatrixRMaj(2 * N, 1);
            for (int round = 0; round < rounds; round++) {
                DMatrixRMaj residual = new DMatrixRMaj(rhs);
                CommonOps_DDRM.multAdd(-1, whole, solution, residual);
                double[] values = new double[2 * N * count];
                for (int i = 0; i < 2 * N; i++) {
                    values[2 * N * s + i] = unit * units[i % N] * residual.get(i);
                }
                systems.solve(values);
                for (int i = 0; i < 2 * N; i++) {
                    solution.plus(i, values[2 * N * s + i] * units[i % N] / unit);
                }
            }
            assertArrayEquals(direct(whole, rhs), solution.data, 1e-13);
        }
    }

    private DMatrixRMaj banded(int size, int reach) {
        DMatrixRMaj a = new DMatrixRMaj(N, N);
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                if (Math.abs(i / size - j / size) <= reach) {
                    a.set(i, j, random.nextDouble(-1, 1) + (i == j ? 12 : 0));
                }
            }
        }
        return a;
    }

    private static VectorMap map(DMatrixRMaj a) {
        return (in, out) -> CommonOps_DDRM.mult(a, DMatrixRMaj.wrap(N, 1, in), DMatrixRMaj.wrap(N, 1, out));
    }

    private static double[] direct(DMatrixRMaj a, double[] rhs) {
        DMatrixRMaj x = new DMatrixRMaj(rhs.length, 1);
        assertTrue(CommonOps_DDRM.solve(a, new DMatrixRMaj(rhs), x));
        return x.data;
    }
}
