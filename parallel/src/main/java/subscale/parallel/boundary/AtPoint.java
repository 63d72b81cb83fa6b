package subscale.parallel.boundary;

import java.util.List;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;

/** Some formulas at a fixed point. They are worked out once unless they depend on the time. */
final class AtPoint {
    private final List<Expr> formulas;
    private final double[] values;
    private final boolean varies;

    AtPoint(List<Expr> inSpace, double[] x) {
        List<Coordinate> axes = List.of(Coordinate.X, Coordinate.Y, Coordinate.Z);
        formulas = Expr.substitute(
                inSpace, symbol -> symbol == Coordinate.T ? Expr.of(symbol) : Expr.of(x[axes.indexOf(symbol)]));
        varies = !formulas.stream().allMatch(Expr::isConstant);
        values = formulas.stream()
                .mapToDouble(formula -> formula.evaluate(time -> 0))
                .toArray();
    }

    /** Read only. */
    double[] at(double time) {
        for (int k = 0; varies && k < values.length; k++) {
            values[k] = formulas.get(k).evaluate(symbol -> time);
        }
        return values;
    }
}
