package subscale.core.kernel;

/**
 * The matrices of the contractions on one region, laid out as the compiled loops read them. Forward ones take
 * functions to points; backward ones are their transposes with the quadrature weights folded in.
 *
 * <p>In y and z, function i lives in slot {@code i % (degree + 1)} of a ring, so moving to the next element moves no
 * data; the matrices are permuted to match. In x, each entry is a row with one value per lane.
 */
final class Weights {
    private final double[][][] matrices = new double[3][AxisTable.ORDERS][];
    private final Tile tile;

    Weights(Tile tile, boolean forward) {
        this.tile = tile;
        for (int d = 0; d < 3; d++) {
            AxisTable axis = tile.axis(d);
            int lanes = d == 0 ? tile.lanes() : 1;
            int runs = (axis.to() - axis.from() + lanes - 1) / lanes;
            for (int order = 0; order < AxisTable.ORDERS; order++) {
                matrices[d][order] = new double[runs * lanes * axis.points() * axis.functions()];
                for (int e = 0; e < runs * lanes; e++) {
                    fill(d, order, e, lanes, forward);
                }
            }
        }
    }

    private void fill(int d, int order, int offset, int lanes, boolean forward) {
        AxisTable axis = tile.axis(d);
        int element = Math.min(axis.from() + offset, axis.to() - 1);
        int start = at(d, axis.from() + offset / lanes * lanes) + offset % lanes;
        for (int q = 0; q < axis.points(); q++) {
            for (int a = 0; a < axis.functions(); a++) {
                int slot = d == 0 ? a : (axis.basis().first(element) + a) % axis.functions();
                int entry = forward ? q * axis.functions() + slot : slot * axis.points() + q;
                matrices[d][order][start + entry * lanes] =
                        axis.value(order, element, q, a) * (forward ? 1 : axis.weight(element, q));
            }
        }
    }

    double[] of(int direction, int order) {
        return matrices[direction][order];
    }

    /** Where the matrix of an element starts; in x, that of the run which starts with it. */
    int at(int direction, int element) {
        AxisTable axis = tile.axis(direction);
        return (element - axis.from()) * axis.points() * axis.functions();
    }
}
