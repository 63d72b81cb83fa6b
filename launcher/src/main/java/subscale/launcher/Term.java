package subscale.launcher;

import java.util.Arrays;
import java.util.stream.Collectors;

/** A quantity in a {@link PointwiseModel}: a function of the unknowns, the position and the time. Immutable. */
public final class Term {
    public static final Term X = of("x");
    public static final Term Y = of("y");
    public static final Term Z = of("z");
    public static final Term TIME = of("t");

    private final String formula;

    private Term(String formula) {
        this.formula = formula;
    }

    public static Term of(double number) {
        if (!Double.isFinite(number)) {
            throw new IllegalArgumentException("a term must be finite, not " + number);
        }
        return of(Double.toString(number));
    }

    /** A formula as in a case file, such as the name of an unknown or of one of the case's constants. */
    public static Term of(String formula) {
        return new Term(formula);
    }

    /** One of the functions of case files, such as {@code exp}, {@code max} or {@code if}. */
    public static Term call(String function, Term... arguments) {
        return of(Arrays.stream(arguments).map(Term::toString).collect(Collectors.joining(", ", function + "(", ")")));
    }

    public Term plus(Term other) {
        return of(formula + " + " + other.formula);
    }

    public Term minus(Term other) {
        return of(formula + " - (" + other.formula + ")");
    }

    public Term times(Term other) {
        return join("*", other);
    }

    public Term times(double factor) {
        return times(of(factor));
    }

    public Term over(Term other) {
        return join("/", other);
    }

    public Term pow(double exponent) {
        return join("^", of(exponent));
    }

    private Term join(String operator, Term other) {
        return of("(" + formula + ")" + operator + "(" + other.formula + ")");
    }

    /** The term as a case file has it. */
    @Override
    public String toString() {
        return formula;
    }
}
