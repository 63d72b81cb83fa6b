package subscale.report.picture;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import subscale.io.hdf5.Hdf5Reader;

/** The points of a patch's lattice that have one index in one direction. */
record LatticePlane(String patch, int direction, int index, int columns, int rows) {
    /** Directions with few points keep them all. */
    private static final int FEWEST = 16;

    /**
     * About every {@code stride}-th of some points, with both ends, and the same from whichever end they are counted.
     */
    static int[] kept(int points, int stride) {
        int wanted = Math.max(FEWEST, (points - 1) / stride + 1);
        int count = Math.min(points, wanted + Math.floorMod(points - wanted, 2));
        IntUnaryOperator fromEnd = i -> (int) ((long) i * (points - 1) / Math.max(1, count - 1));
        return IntStream.range(0, count)
                .map(i -> 2 * i < count ? fromEnd.applyAsInt(i) : points - 1 - fromEnd.applyAsInt(count - 1 - i))
                .toArray();
    }

    /** The kept points of one of the patch's arrays, row after row. No more than a row is read beyond them. */
    double[] read(Hdf5Reader reader, String array, int stride) {
        long[] count = reader.shape(patch + array).clone();
        long[] offset = new long[count.length];
        offset[2 - direction] = index;
        count[2 - direction] = 1;
        int width = count.length > 3 ? (int) count[3] : 1;
        int[] keptColumns = kept(columns, stride);
        int[] keptRows = kept(rows, stride);
        double[] values = new double[keptRows.length * keptColumns.length * width];
        if (stride == 1) {
            reader.read(patch + array, offset, count, values);
            return values;
        }
        int slow = direction == 2 ? 1 : 0;
        count[slow] = 1;
        double[] row = new double[columns * width];
        for (int r = 0, at = 0; r < keptRows.length; r++) {
            offset[slow] = keptRows[r];
            reader.read(patch + array, offset, count, row);
            for (int column : keptColumns) {
                System.arraycopy(row, column * width, values, at, width);
                at += width;
            }
        }
        return values;
    }
}
