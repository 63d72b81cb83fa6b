package subscale.core.codegen;

import java.util.List;

/** One {@link Contraction} of many short rows. A call for each row would cost as much as its arithmetic. */
public final class Batch {
    /** The starts of one row's input, output and weights, from those that {@link #run} is given. */
    public record Row(int in, int out, int weights) {}

    private final TableLoop[] loops;
    private final int outputsPerLoop;
    private final int weightsPerLoop;

    private final int[] table;

    /** Every row has the same length, a multiple of {@link Backend#lanes()}. */
    public Batch(Contraction contraction, List<Row> rows, int length, int inStride, int outStride) {
        int passes = contraction.passes(length);
        TableLoop.Strides strides = new TableLoop.Strides(inStride, outStride, length, passes);
        loops = contraction.parts().stream()
                .map(part -> part.tableLoop(strides))
                .toArray(TableLoop[]::new);
        outputsPerLoop = contraction.together() * outStride;
        weightsPerLoop = contraction.together() * contraction.inputs() * (contraction.perLane() ? length : 1);
        int step = contraction.backend().step() * passes;
        table = new int[rows.size() * length / step * TableLoop.COLUMNS];
        int at = 0;
        for (Row row : rows) {
            for (int i = 0; i < length; i += step) {
                table[at++] = row.in() + i;
                table[at++] = row.out() + i;
                table[at++] = row.weights() + i;
            }
        }
    }

    public void run(double[] in, int inAt, double[] out, int outAt, double[] weights, int weightsAt) {
        for (int k = 0; k < loops.length; k++) {
            loops[k].run(in, inAt, out, outAt + k * outputsPerLoop, weights, weightsAt + k * weightsPerLoop, table);
        }
    }
}
