package subscale.core.algebra;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A vector of expressions. */
public record Vec(List<Expr> entries) {
    public Vec {
        entries = List.copyOf(entries);
    }

    public static Vec of(int size, IntFunction<Expr> entry) {
        return new Vec(IntStream.range(0, size).mapToObj(entry).toList());
    }

    public int size() {
        return entries.size();
    }

    public Expr get(int i) {
        return entries.get(i);
    }

    public Vec plus(Vec other) {
        return of(size(), i -> get(i).plus(other.get(i)));
    }

    public Vec minus(Vec other) {
        return of(size(), i -> get(i).minus(other.get(i)));
    }

    public Vec times(Expr factor) {
        return of(size(), i -> get(i).times(factor));
    }

    public Expr dot(Vec other) {
        return Expr.sum(size(), i -> get(i).times(other.get(i)));
    }

    /** (a⊗b)_ij = a_i b_j. */
    public Mat outer(Vec other) {
        return Mat.of(size(), (i, j) -> get(i).times(other.get(j)));
    }
}
