package subscale.launcher.observe;

import java.util.Map;

/** Watches a run without changing it. All ranks call every method together. */
public interface Observer extends AutoCloseable {
    /** Called for step 0 too. */
    default void afterStep(Moment moment) {}

    /** Writes what is left to write, and adds headline results for {@code summary.json}. */
    default void atEnd(Moment moment, Map<String, Object> results) {}

    @Override
    default void close() {}
}
