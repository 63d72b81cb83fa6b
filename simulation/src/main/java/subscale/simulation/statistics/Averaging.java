package subscale.simulation.statistics;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import subscale.core.space.RankShare;
import subscale.io.output.RunFolder;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.TimeLevel;

/** How one kind of flow is sampled, and what its samples mean. It holds no fields. */
public interface Averaging {
    /** Names its parts of a checkpoint. */
    String name();

    /** The number of values in a sample. */
    int length();

    /** The memory that taking a sample needs. */
    default double bytes(RankShare share) {
        return 0;
    }

    /** What takes a sample and gives every rank the whole of it. Both steps are collective. */
    Function<TimeLevel, double[]> sampler(Domain domain);

    /** The functions of a mean sample that tell when the transient is over. */
    List<ToDoubleFunction<double[]>> settling();

    /** The relative standard error that {@code statistics.precision} is about; infinite if it is too soon to tell. */
    double precision(Window window);

    /** Writes the files of a window that is not empty, and returns the headline results. */
    Map<String, Double> write(Window window, RunFolder folder);
}
