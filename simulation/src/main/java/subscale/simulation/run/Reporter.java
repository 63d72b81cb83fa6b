package subscale.simulation.run;

import java.util.function.Consumer;
import subscale.io.output.RunFolder;

/** Makes the report of a run from its files. Only rank 0 calls it. */
public interface Reporter {
    /** Puts into the folder what a report needs besides the run's own files. */
    void prepare(RunFolder folder);

    void write(RunFolder folder, Consumer<String> log);
}
