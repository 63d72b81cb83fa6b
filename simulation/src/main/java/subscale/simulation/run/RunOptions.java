package subscale.simulation.run;

import java.nio.file.Path;
import java.util.OptionalDouble;

/**
 * How a job is run, apart from its case.
 *
 * @param wallSeconds the wall-clock time after which it must have stopped
 * @param afterFirstStep is told when the set-up is over: after the job's first step, or at its end if it takes none
 */
public record RunOptions(Path output, Mode mode, OptionalDouble wallSeconds, Runnable afterFirstStep) {
    /** What to do about an earlier run in the output folder. */
    public enum Mode {
        /** Refuse it. */
        NEW,
        OVERWRITE,
        /** Continue it; without one, start afresh. */
        RESUME
    }

    public RunOptions(Path output, Mode mode) {
        this(output, mode, OptionalDouble.empty(), () -> {});
    }
}
