package subscale.io.casefile.schema;

import java.util.Optional;
import java.util.function.Supplier;

/** Abandons work that needs a faulty value. The fault itself is in {@link Problems}, so it is reported only once. */
public final class AlreadyReported extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public AlreadyReported() {
        super(null, null, false, false);
    }

    /** The result of the work, unless it was abandoned. */
    public static <T> Optional<T> attempt(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (AlreadyReported e) {
            return Optional.empty();
        }
    }
}
