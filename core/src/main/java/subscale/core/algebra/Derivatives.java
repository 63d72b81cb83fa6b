package subscale.core.algebra;

import java.util.List;
import java.util.function.Function;

/** Symbolic differentiation. Results share their parts with the originals, so nothing is computed twice. */
public final class Derivatives {
    private Derivatives() {}

    /** The partial derivative of each root. */
    public static List<Expr> partial(List<Expr> roots, Symbol variable) {
        return along(roots, symbol -> symbol.equals(variable) ? Expr.ONE : Expr.ZERO);
    }

    public static Expr partial(Expr root, Symbol variable) {
        return partial(List.of(root), variable).get(0);
    }

    /** The change of each root when every symbol changes by what {@code change} gives for it. */
    public static List<Expr> along(List<Expr> roots, Function<Symbol, Expr> change) {
        return Expr.rewrite(roots, (part, changes) -> {
            if (part.op() == Op.SYMBOL) {
                return change.apply(part.symbol());
            }
            return changes.stream().allMatch(d -> d.is(0)) ? Expr.ZERO : chainRule(part, changes);
        });
    }

    /** A root is a cone too, however it is written. */
    private static Expr slopeOfPower(Expr base, Expr exponent) {
        Expr slope = exponent.times(Expr.apply(Op.POW, base, exponent.plus(-1)));
        boolean root = exponent.isConstant() && exponent.value() > 0 && exponent.value() < 1;
        return root ? Expr.apply(Op.IF, base, slope, Expr.ZERO) : slope;
    }

    private static Expr chainRule(Expr f, List<Expr> changes) {
        int second = Math.min(1, changes.size() - 1);
        Expr a = f.argument(0);
        Expr b = f.argument(second);
        Expr da = changes.get(0);
        Expr db = changes.get(second);
        return switch (f.op()) {
            case CONSTANT, SYMBOL, FLOOR, SIGN, LESS, LESS_OR_EQUAL, EQUAL, FROZEN -> Expr.ZERO;
            case ADD -> da.plus(db);
            case SUBTRACT -> da.minus(db);
            case MULTIPLY -> da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(f.times(db)).times(Expr.ONE.over(b));
            case NEGATE -> da.negate();
            // Speeds are square roots that vanish at rest; zero is a valid slope of the cone there.
            case SQRT -> da.times(Expr.apply(Op.IF, f, Expr.of(0.5).over(f), Expr.ZERO));
            case ABS -> da.times(Expr.apply(Op.SIGN, a));
            case MIN -> Expr.apply(Op.IF, Expr.apply(Op.LESS, a, b), da, db);
            case MAX -> Expr.apply(Op.IF, Expr.apply(Op.LESS, a, b), db, da);
            // A power of zero stays zero as its exponent changes, although log 0 is infinite.
            case POW ->
                da.times(slopeOfPower(a, b))
                        .plus(db.times(Expr.apply(Op.IF, f, f.times(Expr.apply(Op.LOG, a)), Expr.ZERO)));
            case EXP -> da.times(f);
            case LOG -> da.over(a);
            case SIN -> da.times(Expr.apply(Op.COS, a));
            case COS -> da.times(Expr.apply(Op.SIN, a)).negate();
            case TAN -> da.times(f.squared().plus(1));
            case ASIN -> da.over(Expr.ONE.minus(a.squared()).sqrt());
            case ACOS -> da.over(Expr.ONE.minus(a.squared()).sqrt()).negate();
            case ATAN -> da.over(a.squared().plus(1));
            case ATAN2 -> da.times(b).minus(db.times(a)).over(a.squared().plus(b.squared()));
            case SINH -> da.times(Expr.apply(Op.COSH, a));
            case COSH -> da.times(Expr.apply(Op.SINH, a));
            case TANH -> da.times(Expr.ONE.minus(f.squared()));
            case IF -> Expr.apply(Op.IF, a, db, changes.get(2));
        };
    }
}
