package subscale.core.form;

import java.util.List;
import java.util.function.Function;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;

/**
 * Linearises a weak form with its material factors held still. Sums and products are differentiated; roots, divisors
 * and all other functions are not, so τ or an eddy viscosity stays a positive coefficient however rough the fields are.
 */
public final class Picard {
    private final List<Slot> tests;
    private final List<Expr> factors;

    public Picard(Expr integrand) {
        Form form = Form.of(integrand);
        tests = form.tests();
        factors = polynomials(form.factors(), Expr::of);
    }

    /** What multiplies a test slot. */
    public Expr factor(Slot test) {
        return tests.contains(test) ? factors.get(tests.indexOf(test)) : Expr.ZERO;
    }

    /** What multiplies the product of a test slot and a change of another slot. */
    public Expr coefficient(Slot test, Slot trial) {
        return Derivatives.partial(factor(test), trial);
    }

    /** One of those at another state: its slots are replaced, except inside the factors that are held still. */
    public static Expr at(Expr coefficient, Function<Slot, Expr> state) {
        return polynomials(
                        List.of(coefficient),
                        symbol -> symbol instanceof Slot slot ? state.apply(slot) : Expr.of(symbol))
                .get(0);
    }

    /** The same where all fields are zero. */
    public static Expr atRest(Expr coefficient) {
        return at(coefficient, slot -> Expr.ZERO);
    }

    /** Freezes every part that is not a sum or a product, and replaces the symbols outside those parts. */
    private static List<Expr> polynomials(List<Expr> roots, Function<Symbol, Expr> replacement) {
        return Expr.rewrite(roots, (part, arguments) -> switch (part.op()) {
            case CONSTANT, FROZEN -> part;
            case SYMBOL -> replacement.apply(part.symbol());
            case ADD, SUBTRACT, MULTIPLY, NEGATE -> Expr.apply(part.op(), arguments.toArray(Expr[]::new));
            case DIVIDE -> arguments.get(0).over(part.argument(1).frozen());
            default -> part.frozen();
        });
    }
}
