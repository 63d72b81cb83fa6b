package subscale.io.formula;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;

/** A function that formulas may call. */
record Builtin(int arity, Function<Expr[], Expr> body) {
    static final Map<String, Builtin> BY_NAME = all();

    static boolean isPi(String name) {
        return name.toLowerCase(Locale.ROOT).equals("pi") || name.equals("π");
    }

    private static Map<String, Builtin> all() {
        Map<String, Builtin> all = new TreeMap<>();
        Op[] named = {
            Op.SQRT, Op.ABS, Op.MIN, Op.MAX, Op.POW, Op.EXP, Op.LOG, Op.SIN, Op.COS, Op.TAN, Op.ASIN, Op.ACOS, Op.ATAN,
            Op.ATAN2, Op.SINH, Op.COSH, Op.TANH, Op.FLOOR, Op.SIGN, Op.IF
        };
        for (Op op : named) {
            all.put(op.name().toLowerCase(Locale.ROOT), new Builtin(op.arity(), a -> Expr.apply(op, a)));
        }
        all.put("ln", new Builtin(1, a -> Expr.apply(Op.LOG, a)));
        all.put("log10", new Builtin(1, a -> Expr.apply(Op.LOG, a).over(Expr.of(Math.log(10)))));
        all.put("ceil", new Builtin(1, a -> floor(a[0].negate()).negate()));
        all.put("mod", new Builtin(2, a -> a[0].minus(a[1].times(floor(a[0].over(a[1]))))));
        all.put("hypot", new Builtin(2, a -> a[0].squared().plus(a[1].squared()).sqrt()));
        return Collections.unmodifiableMap(all);
    }

    private static Expr floor(Expr a) {
        return Expr.apply(Op.FLOOR, a);
    }
}
