package subscale.core.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Memo;
import subscale.core.algebra.Symbol;
import subscale.core.space.Index;

/**
 * The exact derivative of a weak form with respect to the unknowns, as a sum of terms: a test derivative times a
 * coefficient times a trial derivative.
 */
public record Tangent(List<Term> terms, List<Expr> coefficients) {
    /** The orders are those of one partial derivative; {@code coefficient} indexes {@link #coefficients}. */
    public record Term(int testField, Index testOrder, int trialField, Index trialOrder, int coefficient) {}

    private static final Memo<List<Object>, Tangent> DERIVED = new Memo<>();

    public Tangent {
        terms = List.copyOf(terms);
        coefficients = List.copyOf(coefficients);
    }

    /** Linearises a form. The state of an evolving field follows the unknown by α_f, that of any other fully. */
    public static Tangent of(Form form, boolean[] evolving) {
        return DERIVED.get(List.of(form, Arrays.toString(evolving)), () -> derive(form, evolving));
    }

    private static Tangent derive(Form form, boolean[] evolving) {
        Set<Slot> trials = new LinkedHashSet<>();
        for (Symbol symbol : Expr.symbols(form.factors())) {
            if (symbol instanceof Slot slot) {
                trials.add(new Slot(Level.STATE, slot.field(), slot.derivative()));
            }
        }
        List<Term> terms = new ArrayList<>();
        List<Expr> coefficients = new ArrayList<>();
        for (Slot trial : trials) {
            List<Expr> changes = Derivatives.along(form.factors(), symbol -> gain(symbol, trial, evolving));
            for (int k = 0; k < changes.size(); k++) {
                if (changes.get(k).is(0)) {
                    continue;
                }
                Slot test = form.tests().get(k);
                for (Index testOrder : test.derivative().terms()) {
                    for (Index trialOrder : trial.derivative().terms()) {
                        terms.add(new Term(test.field(), testOrder, trial.field(), trialOrder, coefficients.size()));
                    }
                }
                coefficients.add(changes.get(k));
            }
        }
        return new Tangent(terms, coefficients);
    }

    private static Expr gain(Symbol symbol, Slot trial, boolean[] evolving) {
        if (!(symbol instanceof Slot slot
                && slot.field() == trial.field()
                && slot.derivative().equals(trial.derivative()))) {
            return Expr.ZERO;
        }
        Level level = slot.level();
        if (level == Level.TEST) {
            throw new IllegalArgumentException("the form is not linear in its test functions");
        }
        if (level == Level.STATE && evolving[slot.field()]) {
            return Parameter.STATE_GAIN.expr();
        }
        return level == Level.RATE
                ? Parameter.RATE_GAIN.expr()
                : level == Level.STATE || level == Level.END ? Expr.ONE : Expr.ZERO;
    }
}
