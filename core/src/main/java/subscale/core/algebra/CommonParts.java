package subscale.core.algebra;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Common-subexpression elimination. */
public final class CommonParts {
    private record Signature(Op op, Object content) {}

    private CommonParts() {}

    /** The same expressions, with parts that compute the same thing made one object, and nothing frozen. */
    public static List<Expr> merge(List<Expr> roots) {
        Map<Signature, Expr> known = new HashMap<>();
        IdentityHashMap<Expr, Integer> age = new IdentityHashMap<>();
        return Expr.rewrite(roots, (part, arguments) -> {
            if (part.op() == Op.FROZEN) {
                return arguments.get(0);
            }
            List<Expr> sorted = new ArrayList<>(arguments);
            if (part.op() == Op.ADD || part.op() == Op.MULTIPLY) {
                sorted.sort(Comparator.comparing(argument -> age.getOrDefault(argument, -1)));
            }
            Object content = part.isConstant() ? part.value() : part.op() == Op.SYMBOL ? part.symbol() : sorted;
            Expr first = known.computeIfAbsent(
                    new Signature(part.op(), content),
                    key -> arguments.isEmpty() ? part : Expr.apply(part.op(), arguments.toArray(Expr[]::new)));
            age.putIfAbsent(first, age.size());
            return first;
        });
    }
}
