package subscale.simulation.duct;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;

/**
 * The moments that a scalar adds to a sample, at the places of {@link KnotMoment}. They are kept for each wall apart,
 * and so need means of the velocity of their own. Their order is part of the stored formats.
 */
enum ScalarMoment {
    U(1, 0, 0),
    V(0, 1, 0),
    S(0, 0, 1),
    S2(0, 0, 2),
    US(1, 0, 1),
    VS(0, 1, 1);

    static final int COUNT = values().length;

    private final int ofU;
    private final int ofV;
    private final int ofScalar;

    ScalarMoment(int ofU, int ofV, int ofScalar) {
        this.ofU = ofU;
        this.ofV = ofV;
        this.ofScalar = ofScalar;
    }

    /** −1 if it changes sign with v, otherwise 1. */
    int parity() {
        return ofV == 0 ? 1 : -1;
    }

    Expr of(Expr u, Expr v, Expr scalar) {
        return power(u, ofU).times(power(v, ofV)).times(power(scalar, ofScalar));
    }

    double of(double u, double v, double scalar) {
        return Math.pow(u, ofU) * Math.pow(v, ofV) * Math.pow(scalar, ofScalar);
    }

    private static Expr power(Expr base, int exponent) {
        return Expr.apply(Op.POW, base, Expr.of(exponent));
    }

    /** Its index in a sample whose scalar moments start at {@code from}. */
    @SuppressWarnings("EnumOrdinal")
    int at(int from, int row) {
        return from + row * COUNT + ordinal();
    }
}
