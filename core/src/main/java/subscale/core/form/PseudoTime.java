package subscale.core.form;

import java.util.List;
import subscale.core.algebra.Expr;

/** Turns a weak form into that of a steady solve. */
public final class PseudoTime {
    private PseudoTime() {}

    /**
     * The form without its rates, plus the plain mass term (w, ∂t u). A rate inside the fine scales would make short
     * pseudo-time steps no more linear than long ones.
     */
    public static Expr form(Expr weakForm, List<Field> fields) {

        return fields.stream()
                .filter(Field::evolves)
                .map(field -> field.test().value().dot(field.rate()))
                .reduce(withoutRates(weakForm), Expr::plus);
    }

    public static Expr withoutRates(Expr weakForm) {
        return weakForm.substitute(
                symbol -> symbol instanceof Slot slot && slot.level() == Level.RATE ? Expr.ZERO : Expr.of(symbol));
    }
}
