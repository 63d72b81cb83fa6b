package subscale.tests.validation;

import java.nio.file.Path;
import java.util.function.ToDoubleBiFunction;
import subscale.io.output.RunFolder;

/**
 * One figure of a run.
 *
 * @param data the file it needs, in the reference folder; empty for none
 * @param exceeds whether the error must be above the limit, because the method is known to be poor here
 * @param error from the run and that file
 */
record Check(String what, String data, double limit, boolean exceeds, ToDoubleBiFunction<RunFolder, Path> error) {
    /** The limit of a figure that is reported and not judged. */
    static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    Check(String what, String data, double limit, ToDoubleBiFunction<RunFolder, Path> error) {
        this(what, data, limit, false, error);
    }

    boolean isJudged() {
        return limit != NO_LIMIT;
    }
}
