package subscale.io.casefile.sections;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.io.casefile.schema.Constants;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Type;
import subscale.io.formula.Formula;
import subscale.io.formula.Scope;

/**
 * The formulas of {@code [output.derived]}. Only the model knows the names that they may use, so here their syntax is
 * checked, and that they are not defined in a circle.
 *
 * @param formulas by name, in the order given
 */
public record DerivedTable(Map<String, Formula> formulas, Scope constants) {
    static final DerivedTable NONE = new DerivedTable(Map.of(), Scope.EMPTY);

    static final Type<DerivedTable> TYPE = new Type<>("a table of formulas", DerivedTable::read);

    private static final int MOST = 100;

    private static Parsed<DerivedTable> read(Input table) {
        Map<String, Input> entries = table.entries();
        if (entries.size() > MOST) {
            throw table.refuse("at most " + MOST + " formulas are allowed");
        }
        Scope constants = table.reading().constants().scope();
        entries.forEach((name, input) -> {
            if (!name.matches("[A-Za-z]\\w{0,63}") || !Formula.isFreeName(name) || name.matches("[xyzt]")) {
                throw input.refuse(
                        "this cannot name a formula. Use up to 64 letters, digits and _, start with a letter,"
+ " and avoid x, y, z, t, pi, and, or, not and the functions.");
            }
            if (constants.names().containsKey(name)) {
                throw input.refuse("a constant has this name. Choose another.");
            }
        });
        Parsed<Map<String, Formula>> parsed = Parsed.table(entries, input -> formula(input, constants));
        Set<String> sound = new HashSet<>();
        entries.keySet().forEach(name -> requireNoCircle(List.of(name), parsed.value(), entries, sound));
        return parsed.map(formulas -> new DerivedTable(Collections.unmodifiableMap(formulas), constants));
    }

    private static Parsed<Formula> formula(Input input, Scope constants) {
        if (input.isList()) {
            throw input.refuse("a formula has one value. Give each component a name of its own.");
        }
        // Any name may turn out to be a field, so for now each stands for something that varies.
        Map<String, Expr> names = new HashMap<>(constants.names());
        Constants.namesIn(input).stream()
                .filter(Formula::isFreeName)
                .forEach(name -> names.putIfAbsent(name, Coordinate.T.expr()));
        Parsed<Expr> parsed = Formulas.read(input, new Scope(names, Map.of()), "a formula in quotes");
        return parsed.map(unused -> new Formula(input.scalar(String.class).orElse(parsed.toml())));
    }

    private static void requireNoCircle(
            List<String> chain, Map<String, Formula> formulas, Map<String, Input> entries, Set<String> sound) {
        String name = chain.get(chain.size() - 1);
        Formula formula = formulas.get(name);
        if (formula == null || sound.contains(name)) {
            return;
        }
        if (chain.indexOf(name) < chain.size() - 1) {
            throw Objects.requireNonNull(entries.get(name))
                    .refuse("defined in terms of itself: "
                            + String.join(" -> ", chain.subList(chain.indexOf(name), chain.size())));
        }
        formula.names()
                .forEach(next -> requireNoCircle(
                        Stream.concat(chain.stream(), Stream.of(next)).toList(), formulas, entries, sound));
        sound.add(name);
    }
}
