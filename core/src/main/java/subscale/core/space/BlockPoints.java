package subscale.core.space;

import java.util.List;

/** Some points in one block, at which splines and their derivatives along the parameters can be evaluated. */
public interface BlockPoints {
    /** In place of a field, the NURBS weight function. */
    int WEIGHTS = -1;

    /** In place of a field, one of the homogeneous coordinates of the patch's shape. */
    static int ofShape(int entry) {
        return WEIGHTS - 1 - entry;
    }

    LocalBlock block();

    int size();

    double parameter(int point, int direction);

    /** The same points in the same order, in parts of at most a given size. */
    List<BlockPoints> parts(int most);

    /**
     * Sets {@code out[at + point]} to a derivative of the spline of a field's weighted coefficients.
     *
     * @param order along each parameter
     */
    void spline(double[] vector, int field, Index order, double[] out, int at, PointGrid.Scratch scratch);
}
