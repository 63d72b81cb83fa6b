package subscale.core.solve.nonlinear;

/** Judges by the latest correction whether a step has had enough. Collective. */
@FunctionalInterface
public interface CorrectionGuard {
    /** {@code from} holds the fields before the step, and {@code to} those after the correction. */
    boolean accepts(double[] correction, double[] from, double[] to, double dt);
}
