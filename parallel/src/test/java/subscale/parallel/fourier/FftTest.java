package subscale.parallel.fourier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static subscale.core.codegen.RowLoop.FIRST_ROW;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.codegen.Backend;

class FftTest {
    /** More than one chunk of lanes. */
    private static final int PITCH = 96;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 22, 24, 31, 32, 36, 48, 49, 64, 96, 128, 143, 360})
    void matchesALibraryTransformAndInvertsIt(int n) {
        check(n, true, Backend.PLAIN);
        check(n, false, Backend.PLAIN);
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 24})
    void soDoTheSimdLoops(int n) {
        check(n, true, Backend.fastest());
        check(n, false, Backend.fastest());
    }

    private static void check(int n, boolean real, Backend backend) {
        double[] lines = new SplittableRandom(n)
                .doubles(FIRST_ROW + (real ? 1L : 2L) * n * PITCH, -1, 1)
                .toArray();
        Arrays.fill(lines, 0, FIRST_ROW, 0);
        int count = real ? n / 2 + 1 : n;
        double[] modes = new double[FIRST_ROW + 2 * count * PITCH];
        Fft fft = new Fft(n, real, backend);
        fft.forward(lines, modes, PITCH);
        DoubleFFT_1D library = new DoubleFFT_1D(n);
        for (int lane = FIRST_ROW; lane < FIRST_ROW + PITCH; lane++) {
            double[] expected = new double[2 * n];
            for (int j = 0; j < n; j++) {
                expected[2 * j] = lines[lane + j * PITCH];
                expected[2 * j + 1] = real ? 0 : lines[lane + (n + j) * PITCH];
            }
            library.complexForward(expected);
            for (int i = 0; i < 2 * count; i++) {
                assertEquals(expected[i], modes[lane + (fft.row(i / 2) + i % 2) * PITCH], 2e-15 * n);
            }
        }
        double[] again = new double[lines.length];
        fft.backward(modes, again, PITCH);
        assertArrayEquals(lines, again, 1e-14);
    }
}
