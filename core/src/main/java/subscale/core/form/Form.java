package subscale.core.form;

import java.util.ArrayList;
import java.util.List;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Memo;
import subscale.core.algebra.Symbol;

/** A weak form, split into what multiplies each test function or derivative of one. */
public record Form(List<Slot> tests, List<Expr> factors) {
    private static final Memo<Expr, Form> SPLIT = new Memo<>();

    public Form {
        tests = List.copyOf(tests);
        factors = List.copyOf(factors);
    }

    /** Splits an integrand that is linear in the {@link Level#TEST} slots. */
    public static Form of(Expr integrand) {
        return SPLIT.get(integrand, () -> split(integrand));
    }

    private static Form split(Expr integrand) {
        List<Slot> tests = new ArrayList<>();
        List<Expr> factors = new ArrayList<>();
        for (Symbol symbol : integrand.symbols()) {
            if (symbol instanceof Slot slot && slot.level() == Level.TEST) {
                tests.add(slot);
                factors.add(Derivatives.partial(integrand, slot));
            }
        }
        return new Form(tests, factors);
    }
}
