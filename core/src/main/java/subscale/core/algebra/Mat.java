package subscale.core.algebra;

import java.util.List;
import java.util.stream.IntStream;

/** A square matrix of expressions. */
public record Mat(List<Vec> rows) {
    /** Gives the entry in row i and column j. */
    @FunctionalInterface
    public interface Entries {
        Expr at(int i, int j);
    }

    public Mat {
        rows = List.copyOf(rows);
    }

    public static Mat of(int size, Entries entries) {
        return new Mat(IntStream.range(0, size)
                .mapToObj(i -> Vec.of(size, j -> entries.at(i, j)))
                .toList());
    }

    /** The identity times a scalar. */
    public static Mat isotropic(int size, Expr diagonal) {
        return of(size, (i, j) -> i == j ? diagonal : Expr.ZERO);
    }

    public int size() {
        return rows.size();
    }

    public Expr get(int i, int j) {
        return rows.get(i).get(j);
    }

    public Mat transposed() {
        return of(size(), (i, j) -> get(j, i));
    }

    public Mat plus(Mat other) {
        return of(size(), (i, j) -> get(i, j).plus(other.get(i, j)));
    }

    public Mat minus(Mat other) {
        return of(size(), (i, j) -> get(i, j).minus(other.get(i, j)));
    }

    public Mat times(Expr factor) {
        return of(size(), (i, j) -> get(i, j).times(factor));
    }

    public Vec times(Vec v) {
        return Vec.of(size(), i -> rows.get(i).dot(v));
    }

    /** A:B. */
    public Expr contract(Mat other) {
        return Expr.sum(size(), i -> rows.get(i).dot(other.rows.get(i)));
    }

    public Expr trace() {
        return Expr.sum(size(), i -> get(i, i));
    }

    /** The x for which this times x is b, by Cramer's rule. Sizes 2 and 3 only. */
    public Vec solve(Vec b) {
        Mat adjugate = adjugate();
        return adjugate.times(b)
                .times(Expr.ONE.over(rows.get(0).dot(adjugate.transposed().rows.get(0))));
    }

    /** The inverse times the determinant. Sizes 2 and 3 only. */
    public Mat adjugate() {
        return of(
                size(),
                (j, i) -> size() == 2
                        ? get(1 - i, 1 - j).times(i == j ? 1 : -1)
                        : get((i + 1) % 3, (j + 1) % 3)
                                .times(get((i + 2) % 3, (j + 2) % 3))
                                .minus(get((i + 1) % 3, (j + 2) % 3).times(get((i + 2) % 3, (j + 1) % 3))));
    }
}
