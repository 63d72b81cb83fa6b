package subscale.core.form;

import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.space.Index;

/** A sum of partial derivatives, each given by its order in the three directions. */
public record Derivative(List<Index> terms) {
    public static final Derivative VALUE = new Derivative(List.of(Index.ORIGIN));

    private static final List<Level> PROJECTED = List.of(new Level("∂x"), new Level("∂y"), new Level("∂z"));

    public Derivative {
        terms = List.copyOf(terms);
    }

    public static Derivative first(int direction) {
        return new Derivative(List.of(Index.ORIGIN.with(direction, 1)));
    }

    /** The auxiliary field that holds a derivative of the state, projected onto the basis. */
    public static Level projected(int direction) {
        return PROJECTED.get(direction);
    }

    /** This derivative, differentiated once more. */
    public Derivative then(int direction) {
        return new Derivative(terms.stream()
                .map(order -> order.with(direction, order.get(direction) + 1))
                .toList());
    }

    /** The total derivative of expressions in fields and coordinates along one coordinate. */
    public static Vec of(Vec v, int direction) {
        return new Vec(Derivatives.along(
                v.entries(),
                symbol -> symbol instanceof Slot slot
                        ? Expr.of(new Slot(
                                slot.level(), slot.field(), slot.derivative().then(direction)))
                        : symbol == Coordinate.along(direction) ? Expr.ONE : Expr.ZERO));
    }

    public static Derivative laplacian(int dimension) {
        return new Derivative(IntStream.range(0, dimension)
                .mapToObj(d -> Index.ORIGIN.with(d, 2))
                .toList());
    }
}
