package subscale.launcher;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import subscale.io.casefile.schema.TomlText;

/**
 * A user's own equations, given by their coefficients at a point. Each coefficient starts at zero, and the methods add
 * to it. An equation goes by the name of its unknown, and a direction is 0, 1 or 2.
 *
 * <pre>
 * A₀ ∂t Y + A_i ∂_i Y − ∂_i(K_ij ∂_j Y) − S₁Y − S₀ = 0
 * </pre>
 *
 * The terms are differentiated and compiled like those of the built-in models. They are also written into the run's
 * {@code case.toml}, so the command line can resume the run or queue it on a cluster.
 */
public final class PointwiseModel {
    private static final Term ZERO = Term.of(0);

    private final List<String> unknowns;

    /** The entries of each key of {@code [physics]}, by row and column. */
    private final Map<String, Map<List<String>, Term>> matrices = new TreeMap<>();

    private final Map<String, Term> sources = new HashMap<>();
    private final Set<String> pressures = new TreeSet<>();

    public PointwiseModel(String... unknowns) {
        this.unknowns = List.of(unknowns);
    }

    /** The value of an unknown. */
    public Term unknown(String name) {
        return Term.of(known(name));
    }

    public PointwiseModel a0(String equation, String unknown, Term value) {
        return add("A0", equation, unknown, value);
    }

    public PointwiseModel a(int i, String equation, String unknown, Term value) {
        return add("A" + axis(i), equation, unknown, value);
    }

    public PointwiseModel k(int i, int j, String equation, String unknown, Term value) {
        return add("K" + axis(i) + axis(j), equation, unknown, value);
    }

    public PointwiseModel s1(String equation, String unknown, Term value) {
        return add("S1", equation, unknown, value);
    }

    public PointwiseModel s0(String equation, Term value) {
        sources.merge(known(equation), value, Term::plus);
        return this;
    }

    /** Gives an unknown's diagonal τ the incompressibility correction, like {@code physics.pressures}. */
    public PointwiseModel pressure(String unknown) {
        pressures.add(known(unknown));
        return this;
    }

    private PointwiseModel add(String key, String equation, String unknown, Term value) {
        List<String> entry = List.of(known(equation), known(unknown));
        matrices.computeIfAbsent(key, absent -> new HashMap<>()).merge(entry, value, Term::plus);
        return this;
    }

    private String known(String name) {
        if (!unknowns.contains(name)) {
            throw new IllegalArgumentException(name + " is not one of the unknowns " + unknowns);
        }
        return name;
    }

    private static char axis(int direction) {
        if (direction < 0 || direction > 2) {
            throw new IllegalArgumentException("a direction is 0, 1 or 2, not " + direction);
        }
        return "xyz".charAt(direction);
    }

    /** The table {@code [physics]}, as an inline TOML value. */
    String toToml() {
        StringJoiner table = new StringJoiner(", ", "{", "}");
        table.add("model = 'transport'").add("unknowns = " + list(unknowns, TomlText::string));
        if (!pressures.isEmpty()) {
            table.add("pressures = " + list(pressures, TomlText::string));
        }
        matrices.forEach((key, entries) -> table.add(key + " = "
                + list(
                        unknowns,
                        row -> list(unknowns, column -> quoted(entries.getOrDefault(List.of(row, column), ZERO))))));
        return table.add("S0 = " + list(unknowns, row -> quoted(sources.getOrDefault(row, ZERO))))
                .toString();
    }

    private static String quoted(Term term) {
        return TomlText.string(term.toString());
    }

    private static String list(Collection<String> names, UnaryOperator<String> entry) {
        return names.stream().map(entry).collect(Collectors.joining(", ", "[", "]"));
    }
}
