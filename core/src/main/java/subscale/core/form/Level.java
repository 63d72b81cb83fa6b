package subscale.core.form;

/** Which set of spline coefficients a quantity is taken from. */
public enum Level {
    /** The fields at which the equations are enforced, time level n + α_f. */
    STATE,
    /** Their rates of change, time level n + α_m. */
    RATE,
    /** The fields at the end of the step, time level n + 1. */
    END,
    /** The homogeneous coordinates of a curved patch. Only the kernels use these. */
    SHAPE,
    /** The test functions, in which a weak form is linear. */
    TEST
}
