package subscale.core.form;

import java.util.Optional;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;

/**
 * A global unknown: the uniform source that holds the volume mean of one scalar field, as the driving force holds the
 * bulk velocity. As a symbol it stands for that source.
 *
 * @param name that of the source, in the history and between runs
 * @param along for a source that is not uniform, its direction s: it holds the mean of s·u, where u starts at the field
 */
public record HeldMean(String name, int field, double mean, Optional<Vec> along) implements Symbol {
    public HeldMean(String name, int field, double mean) {
        this(name, field, mean, Optional.empty());
    }
}
