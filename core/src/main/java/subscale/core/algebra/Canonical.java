package subscale.core.algebra;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Finds one stand-in for lists of expressions that were built alike, such as the terms of two walls. */
public final class Canonical {
    private record Part(Op op, Object leaf, List<Integer> arguments) {}

    private record Structure(List<Part> parts, List<Integer> roots) {}

    private static final Memo<List<Expr>, List<Expr>> BY_IDENTITY = new Memo<>();
    private static final Memo<Structure, List<Expr>> BY_STRUCTURE = new Memo<>();

    private Canonical() {}

    public static List<Expr> of(List<Expr> expressions) {
        List<Expr> roots = List.copyOf(expressions);
        return BY_IDENTITY.get(roots, () -> BY_STRUCTURE.get(structure(roots), () -> roots));
    }

    private static Structure structure(List<Expr> roots) {
        IdentityHashMap<Expr, Integer> places = new IdentityHashMap<>();
        List<Part> parts = new ArrayList<>();
        for (Expr part : Expr.parts(roots)) {
            Object leaf = part.op() == Op.SYMBOL ? part.symbol() : Double.valueOf(part.isConstant() ? part.value() : 0);
            places.put(part, parts.size());
            parts.add(new Part(
                    part.op(), leaf, part.arguments().stream().map(places::get).toList()));
        }
        return new Structure(parts, roots.stream().map(places::get).toList());
    }
}
