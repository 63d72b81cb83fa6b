package subscale.core.algebra;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DerivativesTest {
    private static final Expr X = Coordinate.X.expr();

    static Stream<Op> operations() {
        return Arrays.stream(Op.values()).filter(op -> op.arity() > 0 && op != Op.FROZEN);
    }

    @Test
    void aFrozenFactorKeepsItsValueAndHasNoSlope() {
        Expr f = X.squared().frozen().times(X);
        assertEquals(0.027, f.evaluate(symbol -> 0.3), 1e-15);
        assertEquals(0.09, slope(f, 0.3), 1e-15);
    }

    @ParameterizedTest
    @MethodSource("operations")
    void everyRuleAgreesWithDifferences(Op op) {
        Expr first = op == Op.IF ? Expr.apply(Op.LESS, X, Expr.of(0.5)) : op == Op.ABS ? X.plus(-0.5) : X.squared();
        Expr[] arguments = {first, Expr.of(0.7).minus(X.times(0.9)), X.times(3)};
        Expr f = Expr.apply(op, Arrays.copyOf(arguments, op.arity()));
        // The two points lie on different branches of ABS, MIN, MAX and IF.
        for (double x : new double[] {0.3, 0.7}) {
            double h = 1e-6;
            double difference = (f.evaluate(symbol -> x + h) - f.evaluate(symbol -> x - h)) / (2 * h);
            assertEquals(difference, slope(f, x), 1e-9 * (1 + Math.abs(difference)));
        }
    }

    @Test
    void slopesAreFiniteWhereFormulasCommonlyVanishOrTurnNegative() {
        assertEquals(0, slope(X.squared().sqrt(), 0));
        assertEquals(-32, slope(Expr.apply(Op.POW, X, Expr.of(4)), -2));
        assertEquals(0, slope(Expr.apply(Op.POW, X, Expr.of(1.5)), 0));
    }

    @Test
    void aPowerOfZeroDoesNotChangeWithItsExponent() {
        Expr power = Expr.apply(Op.POW, Coordinate.Y.expr(), X);
        assertEquals(0, Derivatives.partial(power, Coordinate.X).evaluate(symbol -> symbol == Coordinate.X ? 2 : 0), 0);
    }

    private static double slope(Expr f, double x) {
        return Derivatives.partial(f, Coordinate.X).evaluate(symbol -> x);
    }
}
