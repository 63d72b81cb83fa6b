package subscale.core.geometry;

import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Evenly spaced points on a rectangle in space, numbered row by row.
 *
 * @param corner the first point
 * @param along from the first point of a row to its last
 * @param across from the first row to the last, at right angles to them
 */
@SuppressWarnings("ArrayRecordComponent") // Grids are never compared.
public record PlaneGrid(double[] corner, double[] along, double[] across, int columns, int rows) {
    public int size() {
        return columns * rows;
    }

    public double[] position(int point) {
        int row = point / columns;
        return Triples.plus(Triples.plus(corner, point % columns / (columns - 1.0), along), row / (rows - 1.0), across);
    }

    /** The number of the point nearest to a position, or −1 if that is beyond the rectangle. */
    int nearest(double[] x) {
        double[] offset = Triples.minus(x, corner);
        long column = Math.round((columns - 1) * Triples.dot(offset, along) / Triples.dot(along, along));
        long row = Math.round((rows - 1) * Triples.dot(offset, across) / Triples.dot(across, across));
        return column < 0 || column >= columns || row < 0 || row >= rows ? -1 : (int) (row * columns + column);
    }

    /** The points beside one: four, or fewer at an edge. */
    int[] neighbours(int point) {
        int column = point % columns;
        return IntStream.of(
                        column > 0 ? point - 1 : -1,
                        column < columns - 1 ? point + 1 : -1,
                        point - columns,
                        point + columns)
                .filter(other -> other >= 0 && other < size())
                .toArray();
    }

    /** The coordinate that is constant, if rows and columns follow the other two. */
    public OptionalInt normalAxis() {
        return IntStream.range(0, 3)
                .filter(d -> along[d] == 0 && across[d] == 0)
                .findFirst();
    }
}
