package subscale.parallel.exchange;

import java.util.stream.IntStream;

/**
 * Pairs of items in two arrays, kept as runs in which both places advance evenly. The rows of a lattice then need no
 * index for each item, and adjacent items move together.
 */
final class Runs {
    /** A run is the first place and the step in one array, the same in the other, and the number of items. */
    private static final int COLUMNS = 5;

    private static final int COUNT = 4;

    /** The columns of the first and the second array. */
    private static final int FIRST = 0;

    private static final int SECOND = 2;

    private final int[] table;
    private final int width;

    /** Item i is {@code width} entries, from {@code first[i]} in one array and {@code second[i]} in the other. */
    Runs(int[] first, int[] second, int width) {
        this.width = width;
        IntStream.Builder runs = IntStream.builder();
        int start = 0;
        while (start < first.length) {
            int end = start + 1;
            int firstStep = end < first.length ? first[end] - first[start] : width;
            int secondStep = end < first.length ? second[end] - second[start] : width;
            while (end < first.length
                    && first[end] - first[end - 1] == firstStep
                    && second[end] - second[end - 1] == secondStep) {
                end++;
            }
            runs.add(first[start])
                    .add(firstStep)
                    .add(second[start])
                    .add(secondStep)
                    .add(end - start);
            start = end;
        }
        table = runs.build().toArray();
    }

    /** Where the items start in the first array. */
    IntStream firstPlaces() {
        return IntStream.iterate(0, run -> run < table.length, run -> run + COLUMNS)
                .flatMap(run -> IntStream.range(0, table[run + COUNT])
                        .map(item -> table[run + FIRST] + item * table[run + FIRST + 1]));
    }

    /** Copies or adds the items, from the first array to the second if {@code forward}, and otherwise back. */
    void move(double[] in, double[] out, boolean forward, boolean adding) {
        for (int run = 0; run < table.length; run += COLUMNS) {
            int from = run + (forward ? FIRST : SECOND);
            int to = run + (forward ? SECOND : FIRST);
            int count = table[run + COUNT];
            if (adding) {
                add(in, table[from], table[from + 1], out, table[to], table[to + 1], count);
            } else if (table[from + 1] == width && table[to + 1] == width) {
                System.arraycopy(in, table[from], out, table[to], count * width);
            } else {
                copy(in, table[from], table[from + 1], out, table[to], table[to + 1], count);
            }
        }
    }

    /** The loop over the items is the inner one, since a loop over a few entries is mostly overhead. */
    private void copy(double[] in, int from, int fromStep, double[] out, int to, int toStep, int count) {
        int k = 0;
        for (; k + 4 <= width; k += 4) {
            for (int i = 0, a = from + k, b = to + k; i < count; i++, a += fromStep, b += toStep) {
                out[b] = in[a];
                out[b + 1] = in[a + 1];
                out[b + 2] = in[a + 2];
                out[b + 3] = in[a + 3];
            }
        }
        for (; k < width; k++) {
            for (int i = 0, a = from + k, b = to + k; i < count; i++, a += fromStep, b += toStep) {
                out[b] = in[a];
            }
        }
    }

    private void add(double[] in, int from, int fromStep, double[] out, int to, int toStep, int count) {
        for (int k = 0; k < width; k++) {
            for (int i = 0, a = from + k, b = to + k; i < count; i++, a += fromStep, b += toStep) {
                out[b] += in[a];
            }
        }
    }
}
