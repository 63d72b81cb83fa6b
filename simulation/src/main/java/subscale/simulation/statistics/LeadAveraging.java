package subscale.simulation.statistics;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The averaging that decides the window of all others, and when a run has seen enough. Every rank holds it whole. */
public interface LeadAveraging extends Averaging {
    /** The functions of a mean sample that tell when the transient is over. */
    List<ToDoubleFunction<double[]>> settling();

    /** The relative standard error that {@code statistics.precision} is about; infinite if it is too soon to tell. */
    double precision(Window window);

    /** Whether it writes {@code statistics.h5}, which holds its batches too. */
    default boolean storesBatches() {
        return true;
    }
}
