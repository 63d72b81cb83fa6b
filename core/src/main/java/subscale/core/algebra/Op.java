package subscale.core.algebra;

/** The operations of an expression. Comparisons give 1 or 0, and {@link #IF} takes any non-zero value as true. */
public enum Op {
    CONSTANT(0),
    SYMBOL(0),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    NEGATE(1),
    SQRT(1),
    ABS(1),
    MIN(2),
    MAX(2),
    POW(2),
    EXP(1),
    LOG(1),
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    ATAN2(2),
    SINH(1),
    COSH(1),
    TANH(1),
    FLOOR(1),
    SIGN(1),
    LESS(2),
    LESS_OR_EQUAL(2),
    EQUAL(2),
    IF(3),
    /** Its argument, but with no derivative: a tangent takes it as given. */
    FROZEN(1);

    private final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    public int arity() {
        return arity;
    }

    /** The operation's value; arguments beyond its arity are ignored. */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case CONSTANT, SYMBOL -> throw new IllegalStateException(this + " takes no arguments");
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case FROZEN -> a;
            case NEGATE -> -a;
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case POW -> Math.pow(a, b);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a, b);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case FLOOR -> Math.floor(a);
            case SIGN -> Math.signum(a);
            case LESS -> a < b ? 1 : 0;
            case LESS_OR_EQUAL -> a <= b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case IF -> a != 0 ? b : c;
        };
    }
}
