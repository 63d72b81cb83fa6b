package subscale.core.kernel;

/**
 * The matrices of the contractions in one direction, laid out as the compiled loops read them. Forward ones take
 * functions to points; backward ones are their transposes with the quadrature weights folded in.
 *
 * <p>In y and z, function i lives in slot {@code i % functions} of a ring, so moving to the next element moves no
 * data; the matrices are permuted to match. In x, each entry is a row with one value per lane.
 */
final class Weights {
    private final double[][] matrices = new double[AxisTable.SHAPE_ORDERS][];
    private final AxisTable axis;

    /** {@code lanes} is zero in y and z. */
    Weights(AxisTable axis, int lanes, boolean forward) {
        this.axis = axis;
        int width = Math.max(1, lanes);
        int runs = (axis.to() - axis.from() + width - 1) / width;
        for (int order = 0; order < matrices.length; order++) {
            matrices[order] = new double[runs * width * axis.points() * axis.functions()];
            for (int e = 0; e < runs * width; e++) {
                fill(order, e, width, lanes == 0, forward);
            }
        }
    }

    private void fill(int order, int offset, int lanes, boolean ring, boolean forward) {
        int element = Math.min(axis.from() + offset, axis.to() - 1);
        int start = at(axis.from() + offset / lanes * lanes) + offset % lanes;
        for (int q = 0; q < axis.points(); q++) {
            for (int a = 0; a < axis.functions(); a++) {
                int slot = ring ? (axis.first(element) + a) % axis.functions() : a;
                int entry = forward ? q * axis.functions() + slot : slot * axis.points() + q;
                matrices[order][start + entry * lanes] =
                        axis.value(order, element, q, a) * (forward ? 1 : axis.weight(element, q));
            }
        }
    }

    AxisTable axis() {
        return axis;
    }

    double[] of(int order) {
        return matrices[order];
    }

    /** Where the matrix of an element starts; in x, that of the run which starts with it. */
    int at(int element) {
        return (element - axis.from()) * axis.points() * axis.functions();
    }
}
