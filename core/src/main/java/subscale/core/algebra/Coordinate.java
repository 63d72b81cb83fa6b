package subscale.core.algebra;

/** The position and the time, which users' formulas call {@code x y z t}. */
public enum Coordinate implements Symbol {
    X,
    Y,
    Z,
    T;

    /** The coordinate along direction 0, 1 or 2. */
    public static Coordinate along(int direction) {
        return values()[direction];
    }

    public Expr expr() {
        return Expr.of(this);
    }
}
