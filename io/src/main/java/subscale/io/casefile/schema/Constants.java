package subscale.io.casefile.schema;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import subscale.core.algebra.Expr;
import subscale.io.formula.Formula;
import subscale.io.formula.FormulaException;
import subscale.io.formula.Scope;
import subscale.io.text.Spelling;

/** The {@code [constants]} section: numbers under the user's own names, which may refer to each other in any order. */
public final class Constants {
    public static final Section SECTION = Section.of(
            "constants",
            "Numbers under names of your own, for use in formulas. They may refer to each other in any order, "
                    + "but not in a circle, and not to `x y z t`.");

    private static final int MAX_COUNT = 500;
    private static final Set<String> COORDINATES = Set.of("x", "y", "z", "t");

    private final Map<String, Input> given = new LinkedHashMap<>();
    private final Map<String, Parsed<Double>> resolved = new HashMap<>();
    private final Set<String> faulty = new HashSet<>();
    private final Set<String> used = new HashSet<>();
    private Scope scope = new Scope(
            Map.of(),
            COORDINATES.stream()
                    .collect(Collectors.toMap(
                            name -> name, name -> "this value is a single number, so it cannot depend on " + name)));

    void read(Input table) {
        Map<String, Input> entries = AlreadyReported.attempt(table::entries).orElse(Map.of());
        if (entries.size() > MAX_COUNT) {
            table.refuse("at most " + MAX_COUNT + " constants are allowed");
            faulty.addAll(entries.keySet());
            return;
        }
        entries.forEach((name, input) -> {
            if (Formula.isFreeName(name) && !COORDINATES.contains(name)) {
                given.put(name, input);
            } else {
                input.refuse("this cannot name a constant. Use letters, digits and _, start with a letter, "
                        + "and avoid x, y, z, t, pi, and, or, not and the functions.");
            }
        });
        given.keySet().forEach(name -> resolve(name, new ArrayList<>()));
    }

    /** The constants, and no coordinates. */
    public Scope scope() {
        return scope;
    }

    /** Notes that a formula uses these names, and abandons it if one of them is a faulty constant. */
    void use(Set<String> names) {
        used.addAll(names);
        if (names.stream().anyMatch(faulty::contains)) {
            throw new AlreadyReported();
        }
    }

    /** An override of a misspelt constant would otherwise be accepted and change nothing. */
    public void refuseUnusedOverrides() {
        given.forEach((name, input) -> {
            if (input.node().origin().isOverride() && !used.contains(name)) {
                List<String> others =
                        given.keySet().stream().filter(used::contains).toList();
                input.refuse("no formula uses this constant."
                        + Spelling.suggestion(name, others).map(" "::concat).orElse(""));
            }
        });
    }

    List<Setting> settings() {
        List<Setting> settings = new ArrayList<>();
        given.keySet().forEach(name -> {
            Parsed<Double> value = resolved.get(name);
            if (value != null) {
                settings.add(new Setting(SECTION.name(), name, value.toml(), value.canonical()));
            }
        });
        return settings;
    }

    private void resolve(String name, List<String> chain) {
        Input input = given.get(name);
        if (input == null || resolved.containsKey(name) || faulty.contains(name)) {
            return;
        }
        if (chain.contains(name)) {
            List<String> circle = chain.subList(chain.indexOf(name), chain.size());
            input.refuse("defined in terms of itself: " + String.join(" -> ", circle) + " -> " + name);
            faulty.addAll(circle);
            return;
        }
        chain.add(name);
        for (String needed : namesIn(input)) {
            resolve(needed, chain);
        }
        chain.remove(chain.size() - 1);
        try {
            Parsed<Double> value = Type.REAL.read(input);
            resolved.put(name, value);
            scope = scope.with(name, Expr.of(value.value()));
        } catch (AlreadyReported e) {
            faulty.add(name);
        }
    }

    /** The names in a value that is a formula. */
    public static Set<String> namesIn(Input input) {
        try {
            return input.scalar(String.class)
                    .map(text -> new Formula(text).names())
                    .orElse(Set.of());
        } catch (FormulaException e) {
            // Reading the value meets the same fault and reports it.
            return Set.of();
        }
    }
}
