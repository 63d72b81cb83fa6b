package subscale.core.codegen;

/** A compiled loop over {@code count} consecutive entries of some rows. It allocates nothing. */
public interface RowLoop {
    /**
     * Row k of {@code in} starts at {@code inAt + k * inStride}, and likewise for {@code out}. The count must be a
     * multiple of {@link Backend#lanes()}.
     */
    void run(
            double[] in,
            int inAt,
            int inStride,
            double[] out,
            int outAt,
            int outStride,
            double[] weights,
            int weightsAt,
            int count);
}
