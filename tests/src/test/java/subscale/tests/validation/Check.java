package subscale.tests.validation;

import java.nio.file.Path;
import java.util.function.ToDoubleBiFunction;
import subscale.io.output.RunFolder;

/**
 * One figure of a run. Its expected value is in {@link Expectations#FILE}, under the names of its row and itself.
 *
 * @param data the file it needs, in the reference folder; empty for none
 * @param limit the error that counts as good agreement. It is printed, and has no part in the exit status.
 * @param exceeds whether the error should be above the limit, because the method is known to be poor here
 * @param error from the run and that file
 * @param signed whether its sign is compared with the expected one
 */
record Check(
        String what,
        String data,
        double limit,
        boolean exceeds,
        ToDoubleBiFunction<RunFolder, Path> error,
        boolean signed) {
    static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    Check(String what, String data, double limit, boolean exceeds, ToDoubleBiFunction<RunFolder, Path> error) {
        this(what, data, limit, exceeds, error, true);
    }

    Check(String what, String data, double limit, ToDoubleBiFunction<RunFolder, Path> error) {
        this(what, data, limit, false, error);
    }

    /** For the worst of many noisy differences, which may jump to one of the other sign. */
    Check bySize() {
        return new Check(what, data, limit, exceeds, error, false);
    }

    double change(double from, double to) {
        return signed ? Math.abs(to - from) : Math.abs(Math.abs(to) - Math.abs(from));
    }

    boolean misses(double value) {
        return exceeds ? Math.abs(value) <= limit : Math.abs(value) > limit;
    }
}
