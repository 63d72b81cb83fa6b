package subscale.core.form;

import java.util.List;

/** Which set of spline coefficients a quantity is taken from. */
public enum Level {
    /** The fields at which the equations are enforced, time level n + α_f. */
    STATE,
    /** Their rates of change, time level n + α_m. */
    RATE,
    /** The fields at the end of the step, time level n + 1. */
    END,
    /** In a steady solve, the fields for factors that are too rough for Newton's method. They trail the state. */
    LAGGED,
    /** A body force that is a spline. The tangent takes it as given. */
    FORCE,
    /** The derivatives of the state along x, projected onto the basis. The tangent takes them as given too. */
    SLOPE_X,
    SLOPE_Y,
    SLOPE_Z,
    /** The homogeneous coordinates of a curved patch. Only the kernels use these. */
    SHAPE,
    /** The test functions, in which a weak form is linear. */
    TEST;

    public static Level slope(int direction) {
        return List.of(SLOPE_X, SLOPE_Y, SLOPE_Z).get(direction);
    }
}
