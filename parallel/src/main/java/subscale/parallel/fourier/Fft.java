package subscale.parallel.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;

/**
 * The Fourier transforms of many lines at once, one line in each SIMD lane. A row holds one real number of every line.
 * Position j is in row j, and its imaginary part, if there is one, in row n + j. A mode starts at {@link #row}.
 *
 * <p>This is decimation in frequency. Each butterfly, with its twiddle factors, is a small real matrix that a
 * {@link Contraction} applies, and the inverse applies the transposes in reverse order. The cost of a line is n times
 * the sum of the radices.
 */
final class Fft {
    /** The most rows that one loop reads, which keeps its weights in registers. */
    private static final int MOST_INPUTS = 10;

    private static final int REAL_RADIX = 8;
    private static final int COMPLEX_RADIX = 5;

    /** The lanes that go through all stages together, in cache. An odd number of cache lines spreads the rows. */
    private static final int CHUNK = 9 * Math.max(8, Backend.lanes());

    /** The columns of a matrix from {@code first} on, as many as one loop takes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record Columns(RowLoop loop, double[] weights, int first) {}

    /** Reads and writes rows that are {@code step} apart, from row {@code in} and row {@code out}. */
    private record Butterfly(List<Columns> matrix, int in, int out, int step) {}

    private final int n;
    private final boolean real;
    private final Backend backend;
    private final int[] rows;
    private final List<Butterfly[]> forward = new ArrayList<>();
    private final List<Butterfly[]> backward = new ArrayList<>();
    private final double[][] work;

    /** Real lines keep only the modes from 0 to n/2. */
    Fft(int n, boolean real, Backend backend) {
        this.n = n;
        this.real = real;
        this.backend = backend;
        rows = new int[real ? n / 2 + 1 : n];
        work = new double[2][RowLoop.FIRST_ROW + 2 * n * CHUNK];
        int firstRadix = radix(n, real ? REAL_RADIX : COMPLEX_RADIX);
        int[] lowest = {0};
        int length = n;
        int radix = firstRadix;
        while (radix < length) {
            lowest = addStage(lowest, length, radix);
            length /= radix;
            radix = radix(length, COMPLEX_RADIX);
        }
        addLastStage(lowest, radix, firstRadix);
    }

    /** The largest small divisor, or else the least prime factor. */
    private static int radix(int length, int most) {
        return IntStream.concat(IntStream.iterate(most, r -> r > 1, r -> r - 1), IntStream.rangeClosed(most, length))
                .filter(r -> length % r == 0)
                .findFirst()
                .orElse(1);
    }

    /** The memory of the matrices and the work arrays, of which only a large prime factor needs much. */
    static double bytes(int n) {
        double entries = 4.0 * n * CHUNK;
        for (int length = n; length > 1; length /= radix(length, COMPLEX_RADIX)) {
            entries += 8.0 * length * radix(length, COMPLEX_RADIX);
        }
        return Double.BYTES * entries;
    }

    /**
     * Splits each transform of a length into {@code radix} shorter ones. A transform is known by its lowest mode; those
     * of the shorter ones are returned. Half of the transforms of a real line are mirror images, and are left out.
     */
    private int[] addStage(int[] lowest, int length, int radix) {
        int rest = length / radix;
        int[] outputs =
                IntStream.range(0, isReal(length) ? radix / 2 + 1 : radix).toArray();
        List<Butterfly> there = new ArrayList<>();
        List<Butterfly> back = new ArrayList<>();
        for (int t = 0; t < rest; t++) {
            double[][] matrix = butterfly(length, radix, t, outputs);
            List<Columns> direct = compile(matrix);
            List<Columns> transposed = compile(transpose(matrix));
            for (int part = 0; part < lowest.length; part++) {
                int in = 2 * part * length + t;
                int out = 2 * part * outputs.length * rest + t;
                there.add(new Butterfly(direct, in, out, rest));
                back.add(new Butterfly(transposed, out, in, rest));
            }
        }
        add(there, back);
        return Arrays.stream(lowest)
                .flatMap(mode -> Arrays.stream(outputs).map(k -> mode + n / length * k))
                .toArray();
    }

    /** Also turns the upper modes of a real line into their mirror images, and scales the inverse. */
    private void addLastStage(int[] lowest, int radix, int firstRadix) {
        List<Butterfly> there = new ArrayList<>();
        List<Butterfly> back = new ArrayList<>();
        int spacing = n / radix;
        for (int part = 0, out = 0; part < lowest.length; part++) {
            int low = lowest[part];
            boolean holdsMirrors = real && 2 * low % firstRadix == 0;
            int[] outputs = IntStream.range(0, radix)
                    .filter(k -> !holdsMirrors || low + spacing * k < rows.length)
                    .toArray();
            double[][] matrix = butterfly(radix, radix, 0, outputs);
            double[][] scaled = new double[matrix.length][];
            for (int i = 0; i < outputs.length; i++) {
                int mode = low + spacing * outputs[i];
                boolean mirrored = mode >= rows.length;
                rows[mirrored ? n - mode : mode] = out + 2 * i;
                matrix[2 * i + 1] = times(mirrored ? -1 : 1, matrix[2 * i + 1]);
                double share = (real && 2 * mode % n != 0 ? 2.0 : 1.0) / n;
                scaled[2 * i] = times(share, matrix[2 * i]);
                scaled[2 * i + 1] = times(share, matrix[2 * i + 1]);
            }
            there.add(new Butterfly(compile(matrix), 2 * part * radix, out, 1));
            back.add(new Butterfly(compile(transpose(scaled)), out, 2 * part * radix, 1));
            out += matrix.length;
        }
        add(there, back);
    }

    private void add(List<Butterfly> there, List<Butterfly> back) {
        forward.add(there.toArray(Butterfly[]::new));
        backward.add(0, back.toArray(Butterfly[]::new));
    }

    private boolean isReal(int length) {
        return real && length == n;
    }

    /** exp(−2πi k (t + j length/radix) / length), with rows [k][re, im] and columns [re, im][j]. */
    private double[][] butterfly(int length, int radix, int t, int[] outputs) {
        double[][] matrix = new double[2 * outputs.length][isReal(length) ? radix : 2 * radix];
        for (int i = 0; i < outputs.length; i++) {
            for (int j = 0; j < radix; j++) {
                long turns = (long) outputs[i] * (t + j * (length / radix));
                double cosine = sine(4 * turns + length, 4L * length);
                double sine = sine(4 * turns, 4L * length);
                matrix[2 * i][j] = cosine;
                matrix[2 * i + 1][j] = -sine;
                if (!isReal(length)) {
                    matrix[2 * i][radix + j] = sine;
                    matrix[2 * i + 1][radix + j] = cosine;
                }
            }
        }
        return matrix;
    }

    /** The sine of a fraction of a turn, from the first quadrant, so that its zeros and symmetries are exact. */
    private static double sine(long parts, long turn) {
        long half = turn / 2;
        long angle = Math.min(parts % half, half - parts % half);
        return (parts % turn < half ? 1 : -1) * StrictMath.sin(Math.PI * (double) angle / (double) half);
    }

    private static double[] times(double factor, double[] row) {
        return Arrays.stream(row).map(entry -> factor * entry).toArray();
    }

    private static double[][] transpose(double[][] matrix) {
        return IntStream.range(0, matrix[0].length)
                .mapToObj(j -> Arrays.stream(matrix).mapToDouble(row -> row[j]).toArray())
                .toArray(double[][]::new);
    }

    private List<Columns> compile(double[][] matrix) {
        int columns = matrix[0].length;
        return IntStream.iterate(0, first -> first < columns, first -> first + MOST_INPUTS)
                .mapToObj(first -> {
                    int end = Math.min(columns, first + MOST_INPUTS);
                    return new Columns(
                            new Contraction(matrix.length, end - first, false, first > 0, backend).loop(),
                            Arrays.stream(matrix)
                                    .flatMapToDouble(row -> Arrays.stream(row, first, end))
                                    .toArray(),
                            first);
                })
                .toList();
    }

    /** The row of a mode's real part. */
    int row(int mode) {
        return rows[mode];
    }

    /**
     * Rows start at {@link RowLoop#FIRST_ROW} and have {@code pitch} entries, a multiple of the SIMD lanes. The two
     * arrays must differ.
     */
    void forward(double[] positions, double[] modes, int pitch) {
        run(forward, positions, modes, pitch);
    }

    /** The inverse of {@link #forward}. */
    void backward(double[] modes, double[] positions, int pitch) {
        run(backward, modes, positions, pitch);
    }

    private void run(List<Butterfly[]> stages, double[] source, double[] target, int pitch) {
        for (int lane = 0; lane < pitch; lane += CHUNK) {
            int count = Math.min(CHUNK, pitch - lane);
            for (int s = 0; s < stages.size(); s++) {
                boolean first = s == 0;
                boolean last = s == stages.size() - 1;
                apply(
                        stages.get(s),
                        first ? source : work[(s - 1) % 2],
                        RowLoop.FIRST_ROW + (first ? lane : 0),
                        first ? pitch : CHUNK,
                        last ? target : work[s % 2],
                        RowLoop.FIRST_ROW + (last ? lane : 0),
                        last ? pitch : CHUNK,
                        count);
            }
        }
    }

    private static void apply(
            Butterfly[] stage, double[] in, int inAt, int inPitch, double[] out, int outAt, int outPitch, int count) {
        for (Butterfly butterfly : stage) {
            for (int c = 0; c < butterfly.matrix.size(); c++) {
                Columns columns = butterfly.matrix.get(c);
                columns.loop.run(
                        in,
                        inAt + (butterfly.in + columns.first * butterfly.step) * inPitch,
                        butterfly.step * inPitch,
                        out,
                        outAt + butterfly.out * outPitch,
                        butterfly.step * outPitch,
                        columns.weights,
                        0,
                        count);
            }
        }
    }
}
