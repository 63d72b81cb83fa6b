package subscale.launcher.run;

import java.nio.file.Path;
import subscale.io.casefile.Case;
import subscale.parallel.comm.Communicator;

/** Runs or checks one case. */
public final class Job {
    private Job() {}

    /** Runs the case. All ranks call this. */
    public static void run(Case c, Path outputFolder, boolean overwrite, Communicator comm, Console console) {
        throw new UnsupportedOperationException("the solver is not connected yet");
    }

    /** Describes the run without allocating its fields, or refuses it. */
    public static String check(Case c, int ranks) {
        throw new UnsupportedOperationException("the solver is not connected yet");
    }
}
