package subscale.core.solve.linear;

/** A function from vectors to vectors: a residual, a matrix or an approximate inverse. All ranks call it together. */
@FunctionalInterface
public interface VectorMap {
    /** Overwrites {@code out}, which must not be {@code in}. */
    void apply(double[] in, double[] out);
}
