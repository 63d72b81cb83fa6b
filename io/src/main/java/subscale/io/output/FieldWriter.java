package subscale.io.output;

import java.util.List;
import subscale.core.space.Index;
import subscale.io.hdf5.Hdf5Writer;

/** One file of a {@link FieldSeries} being written, a box at a time. Closing without a commit discards it. */
public final class FieldWriter implements AutoCloseable {
    private final Hdf5Writer writer;
    private final List<Quantity> quantities;
    private final List<LatticeAxes> axes;
    private final Runnable afterCommit;

    FieldWriter(Hdf5Writer writer, List<Quantity> quantities, List<LatticeAxes> axes, Runnable afterCommit) {
        this.writer = writer;
        this.quantities = quantities;
        this.axes = axes;
        this.afterCommit = afterCommit;
    }

    /**
     * Writes a box. Not collective; the boxes of all ranks must cover each patch exactly once.
     *
     * @param offset the first point, as {z, y, x}
     * @param count the numbers of points, as {z, y, x}
     * @param values an array per quantity, in the order declared, each ordered [z][y][x][component]
     */
    public void write(int patch, int[] offset, int[] count, double[]... values) {
        if (values.length != quantities.size()) {
            throw new IllegalArgumentException(values.length + " arrays for the quantities " + quantities);
        }
        for (int i = 0; i < values.length; i++) {
            Quantity quantity = quantities.get(i);
            writer.write(
                    quantity.dataset(patch),
                    quantity.extend(offset, 0),
                    quantity.extend(count, quantity.components()),
                    values[i]);
        }
        axes.get(patch).write(writer, Index.of(d -> offset[2 - d]), Index.of(d -> count[2 - d]));
    }

    /** Puts the file in place and, for a snapshot, adds it to the XDMF file. Collective. */
    public void commit() {
        writer.commit();
        afterCommit.run();
    }

    @Override
    public void close() {
        writer.close();
    }
}
