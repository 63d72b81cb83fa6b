package subscale.core.codegen;

/**
 * A {@link RowLoop} that takes its places from a table, so that one call serves many short rows. Its strides are
 * compiled in.
 */
abstract class TableLoop {
    /** The numbers in the table for each entry: what to add to {@code inAt}, {@code outAt} and {@code weightsAt}. */
    static final int COLUMNS = 3;

    /** The distances between the rows of the input, the output and the weights, and the steps for each entry. */
    record Strides(int in, int out, int weights, int passes) {}

    abstract void run(double[] in, int inAt, double[] out, int outAt, double[] weights, int weightsAt, int[] table);
}
