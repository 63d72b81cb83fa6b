package subscale.launcher.statistics;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import subscale.io.output.RunFolder;
import subscale.launcher.observe.Moment;
import subscale.parallel.operator.Domain;

/** How one kind of flow is sampled, and what its samples mean. It holds no fields. */
public interface Averaging {
    /** Names its parts of a checkpoint. */
    String name();

    /** The number of values in a sample. */
    int length();

    /** What takes a sample and gives every rank the whole of it. Both steps are collective. */
    Function<Moment, double[]> sampler(Domain domain);

    /** The functions of a mean sample that tell when the transient is over. */
    List<ToDoubleFunction<double[]>> settling();

    /** The relative standard error that {@code statistics.precision} is about; infinite if it is too soon to tell. */
    double precision(Window window);

    /** Writes the files of a window that is not empty, and returns the headline results. */
    Map<String, Double> write(Window window, RunFolder folder);
}
