package subscale.io.formula;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import subscale.core.algebra.Expr;

/**
 * The names a formula may use, beyond {@code pi} and the functions. Letter case matters.
 *
 * @param names what each name stands for
 * @param withheld names that are valid elsewhere but not here, each with the message that says why
 */
public record Scope(Map<String, Expr> names, Map<String, String> withheld) {
    public static final Scope EMPTY = new Scope(Map.of(), Map.of());

    public Scope {
        names = Collections.unmodifiableMap(new TreeMap<>(names));
        withheld = Map.copyOf(withheld);
    }

    public Scope with(String name, Expr value) {
        Map<String, Expr> more = new TreeMap<>(names);
        more.put(name, value);
        return new Scope(more, withheld);
    }

    public Scope withholding(String name, String reason) {
        Map<String, String> more = new TreeMap<>(withheld);
        more.put(name, reason);
        return new Scope(names, more);
    }
}
