package subscale.core.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * An immutable real-valued expression. Weak forms and users' formulas are both written in it, so one compiler makes
 * them fast and one set of rules differentiates them. Expressions compare by identity and share their parts.
 */
public final class Expr {
    public static final Expr ZERO = of(0);
    public static final Expr ONE = of(1);

    private final Op op;
    private final List<Expr> arguments;
    private final double value;
    private final @Nullable Symbol symbol;

    private Expr(Op op, List<Expr> arguments, double value, @Nullable Symbol symbol) {
        this.op = op;
        this.arguments = arguments;
        this.value = value;
        this.symbol = symbol;
    }

    public static Expr of(double value) {
        return new Expr(Op.CONSTANT, List.of(), value, null);
    }

    public static Expr of(Symbol symbol) {
        return new Expr(Op.SYMBOL, List.of(), 0, symbol);
    }

    /** Applies an operation, folding constants and dropping neutral terms. Zero times anything is zero. */
    public static Expr apply(Op op, Expr... arguments) {
        if (arguments.length != op.arity() || op.arity() == 0) {
            throw new IllegalArgumentException(op + " cannot take " + arguments.length + " arguments");
        }
        Expr a = arguments[0];
        Expr b = arguments[Math.min(1, arguments.length - 1)];
        Expr c = arguments[arguments.length - 1];
        if (a.isConstant() && b.isConstant() && c.isConstant()) {
            return of(op.apply(a.value, b.value, c.value));
        }
        Expr simpler = simplify(op, a, b, c);
        return simpler != null ? simpler : new Expr(op, List.of(arguments), 0, null);
    }

    private static @Nullable Expr simplify(Op op, Expr a, Expr b, Expr c) {
        return switch (op) {
            case ADD -> a.is(0) ? b : b.is(0) ? a : b.op == Op.NEGATE ? a.minus(b.argument(0)) : null;
            case SUBTRACT -> b.is(0) ? a : a.is(0) ? b.negate() : b.op == Op.NEGATE ? a.plus(b.argument(0)) : null;
            case MULTIPLY -> a.isConstant() ? scaled(a.value, b) : b.isConstant() ? scaled(b.value, a) : null;
            case DIVIDE -> a.is(0) || b.is(1) ? a : null;
            case NEGATE -> a.op == Op.NEGATE ? a.argument(0) : null;
            case POW ->
                b.is(0)
                        ? ONE
                        : b.is(1)
                                ? a
                                : b.is(2) ? a.times(a) : b.is(3) ? a.times(a).times(a) : null;
            case IF -> a.isConstant() ? (a.is(0) ? c : b) : b.isConstant() && c.is(b.value) ? b : null;
            default -> null;
        };
    }

    private static @Nullable Expr scaled(double factor, Expr e) {
        return factor == 0 ? ZERO : factor == 1 ? e : factor == -1 ? e.negate() : null;
    }

    /** The sum of {@code term(i)} for i from 0 to {@code count - 1}. */
    public static Expr sum(int count, IntFunction<Expr> term) {
        Expr sum = ZERO;
        for (int i = 0; i < count; i++) {
            sum = sum.plus(term.apply(i));
        }
        return sum;
    }

    public Expr plus(Expr other) {
        return apply(Op.ADD, this, other);
    }

    public Expr plus(double other) {
        return plus(of(other));
    }

    public Expr minus(Expr other) {
        return apply(Op.SUBTRACT, this, other);
    }

    public Expr times(Expr other) {
        return apply(Op.MULTIPLY, this, other);
    }

    public Expr times(double other) {
        return times(of(other));
    }

    public Expr over(Expr other) {
        return apply(Op.DIVIDE, this, other);
    }

    public Expr negate() {
        return apply(Op.NEGATE, this);
    }

    public Expr squared() {
        return times(this);
    }

    public Expr sqrt() {
        return apply(Op.SQRT, this);
    }

    public Expr abs() {
        return apply(Op.ABS, this);
    }

    /** The same value, which tangents take as given. That spares them the derivatives of a costly, mild factor. */
    public Expr frozen() {
        return apply(Op.FROZEN, this);
    }

    public Op op() {
        return op;
    }

    public List<Expr> arguments() {
        return arguments;
    }

    public Expr argument(int index) {
        return arguments.get(index);
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    /** Whether this is the given constant. */
    public boolean is(double constant) {
        return isConstant() && value == constant;
    }

    /** The value of a constant. */
    public double value() {
        if (!isConstant()) {
            throw new IllegalStateException("not a constant: it depends on " + symbols());
        }
        return value;
    }

    /** The symbol of an {@link Op#SYMBOL} leaf. */
    public Symbol symbol() {
        return Objects.requireNonNull(symbol, "not a symbol");
    }

    /** The symbols this depends on, in order of first use. */
    public Set<Symbol> symbols() {
        return symbols(List.of(this));
    }

    public static Set<Symbol> symbols(List<Expr> roots) {
        Set<Symbol> symbols = new LinkedHashSet<>();
        for (Expr part : parts(roots)) {
            if (part.op == Op.SYMBOL) {
                symbols.add(part.symbol());
            }
        }
        return symbols;
    }

    /** Every distinct part of the roots, each after its arguments. */
    public static List<Expr> parts(List<Expr> roots) {
        List<Expr> order = new ArrayList<>();
        Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        roots.forEach(root -> root.visit(seen, order));
        return order;
    }

    private void visit(Set<Expr> seen, List<Expr> order) {
        if (seen.add(this)) {
            for (Expr argument : arguments) {
                argument.visit(seen, order);
            }
            order.add(this);
        }
    }

    /** Evaluates at one point. For many points, compile the expression instead. */
    public double evaluate(ToDoubleFunction<Symbol> inputs) {
        IdentityHashMap<Expr, Double> values = new IdentityHashMap<>();
        double result = 0;
        for (Expr part : parts(List.of(this))) {
            double[] in = new double[3];
            for (int i = 0; i < part.arguments.size(); i++) {
                in[i] = Objects.requireNonNull(values.get(part.argument(i)));
            }
            result = switch (part.op) {
                case CONSTANT -> part.value;
                case SYMBOL -> inputs.applyAsDouble(part.symbol());
                default -> part.op.apply(in[0], in[1], in[2]);
            };
            values.put(part, result);
        }
        return result;
    }

    /** Replaces each symbol by what the function gives for it. */
    public Expr substitute(Function<Symbol, Expr> replacement) {
        return substitute(List.of(this), replacement).get(0);
    }

    /** Replaces symbols in several expressions, which go on sharing their common parts. */
    public static List<Expr> substitute(List<Expr> roots, Function<Symbol, Expr> replacement) {
        return rewrite(roots, (part, arguments) -> switch (part.op) {
            case CONSTANT -> part;
            case SYMBOL -> replacement.apply(part.symbol());
            default -> apply(part.op, arguments.toArray(Expr[]::new));
        });
    }

    /** What a rule makes of each root. It is given every part once, with what it made of that part's arguments. */
    public static List<Expr> rewrite(List<Expr> roots, BiFunction<Expr, List<Expr>, Expr> rule) {
        IdentityHashMap<Expr, Expr> done = new IdentityHashMap<>();
        for (Expr part : parts(roots)) {
            done.put(
                    part,
                    rule.apply(part, part.arguments.stream().map(done::get).toList()));
        }
        return roots.stream().map(done::get).toList();
    }
}
