package subscale.core.codegen;

/**
 * A compiled loop over {@code count} consecutive entries of some rows. It allocates nothing. It is a class because a
 * call through an interface with many implementations is slow.
 */
public abstract class RowLoop {
    /**
     * Where the first row of a work array starts. After the array's 16-byte header that is a cache-line boundary, if
     * the JVM aligns objects to 64 bytes.
     */
    public static final int FIRST_ROW = 6;

    /**
     * Row k of {@code in} starts at {@code inAt + k * inStride}, and likewise for {@code out}. The count must be a
     * multiple of {@link Backend#lanes()}.
     */
    public abstract void run(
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
