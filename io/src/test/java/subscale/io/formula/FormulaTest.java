package subscale.io.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;

class FormulaTest {
    private static final double X = 0.75;
    private static final Scope SCOPE =
            Scope.EMPTY.with("x", Coordinate.X.expr()).with("Re", Expr.of(-4));

    private static double value(String text) {
        return new Formula(text).parse(SCOPE).evaluate(symbol -> X);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + 2*3; 7
            8/4/2; 1
            1-2-3; -4
            -2^2; -4
            2^3^2; 512
            2**-1; 0.5
            Re^2; 16
            .5e1 + 5. + 1E-1; 10.1
            2 × 3 − 1; 5
            SIN(Pi/6) + cos(π); -0.5
            tan(pi/4) + asin(1)/acos(0) + 4*atan(1)/pi; 3
            atan2(1, -1)/pi; 0.75
            cosh(x)^2 - sinh(x)^2 + tanh(log(2)); 1.6
            ln(exp(x)) + log10(1000); 3.75
            floor(-x) + 10*ceil(x) + sign(Re); 8
            mod(-1, 3) + hypot(3, 4); 7
            min(x, 1) + max(x, 1) + abs(Re) + sqrt(9) + pow(4, 0.5); 10.75
            (x < 1) + 2*(x > 1) + 4*(x <= 0.75) + 8*(x >= 0.75) + 16*(x == 1) + 32*(x != 1); 45
            if(x > 0 and not x > 1, 3, 4); 3
            1 or 0 and 0; 1
            x && 5; 1
            if(x > 0, 1, 1/0); 1
            """)
    void evaluates(String text, double expected) {
        assertThat(value(text)).isCloseTo(expected, within(1e-14));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ' '; 2; empty
            2x; 2; operator is missing
            0,5; 2; Decimals take a point
            sin(0,5); 1; takes 1 argument, not 2
            1d-3; 2; a power of ten takes e
            1 + (x; 5; never closed
            x); 2; has no "("
            x +; 4; ends where
            re; 1; Did you mean "Re"?
            sqr(x); 1; Did you mean "sqrt"?
            x(1); 1; not a function
            e^x; 1; exp(...)
            0 < x < 1; 7; cannot be chained
            x = 1; 3; Compare with ==
            1e999; 1; too large
            exit(1); 1; unknown function
            """)
    void namesTheFaultAndItsColumn(String text, int column, String message) {
        assertThatThrownBy(() -> value(text))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        FormulaException.class, e -> assertThat(e.column()).isEqualTo(column));
    }

    @Test
    void worksUpToItsLimitsAndRefusesBeyond() {
        assertThat(value("(".repeat(64) + "x" + ")".repeat(64))).isEqualTo(X);
        assertThat(value("x" + "+x".repeat(2047))).isEqualTo(2048 * X);
        for (String opening : List.of("(", "-", "x^", "not ", "sin(")) {
            assertThatThrownBy(() -> value(opening.repeat(65) + "x")).hasMessageContaining("more than 64 deep");
        }
        assertThatThrownBy(() -> value("x" + "+x".repeat(2048))).hasMessageContaining("at most 4096 characters");
    }

    /** A formula with only the brackets that precedence needs, and its value worked out in Java. */
    record Term(String text, int precedence, double value) {
        String within(int least) {
            return precedence < least ? "(" + text + ")" : text;
        }

        static Term join(Term a, char operator, Term b) {
            int level = operator == '+' || operator == '-' ? 0 : 1;
            double value =
                    switch (operator) {
                        case '+' -> a.value + b.value;
                        case '-' -> a.value - b.value;
                        case '*' -> a.value * b.value;
                        default -> a.value / b.value;
                    };
            return new Term(a.within(level) + " " + operator + b.within(level + 1), level, value);
        }
    }

    @Provide
    Arbitrary<Term> terms() {
        Arbitrary<Term> leaves = Arbitraries.oneOf(
                Arbitraries.of(new Term("x", 3, X), new Term("Re", 3, -4)),
                Arbitraries.doubles().between(0.01, 100).map(v -> new Term(v.toString(), 3, v)));
        return Arbitraries.recursive(
                () -> leaves,
                inner -> Arbitraries.oneOf(
                        Combinators.combine(inner, Arbitraries.of('+', '-', '*', '/'), inner)
                                .as(Term::join)
                                .filter(term -> Double.isFinite(term.value())),
                        inner.map(a -> new Term("-" + a.within(2), 2, -a.value())),
                        inner.map(a -> new Term("cos(" + a.text() + ")", 3, Math.cos(a.value())))),
                0,
                5);
    }

    @Property(seed = "1", tries = 500)
    void agreesWithJavaArithmeticAsTypedAndInCanonicalForm(@ForAll("terms") Term term) {
        assertThat(value(term.text())).isCloseTo(term.value(), within(0.0));
        assertThat(value(new Formula(term.text()).canonical(SCOPE))).isCloseTo(term.value(), within(0.0));
    }

    @Provide
    Arbitrary<String> jumbles() {
        return Arbitraries.of("x 1 .5 e ( ) ( ) , + - * / ^ < == not and if sin min pi Re $ \t".split(" "))
                .list()
                .ofMaxSize(8)
                .map(words -> String.join("", words));
    }

    @Property(seed = "2", tries = 3000)
    void parsesOrPointsIntoAnyText(@ForAll("jumbles") String text) {
        try {
            assertThat(new Formula(text).parse(SCOPE).symbols()).isSubsetOf(Coordinate.X);
        } catch (FormulaException e) {
            assertThat(e.column()).isBetween(1, text.length() + 1);
        }
    }
}
