package subscale.core.form;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;

/** Terms of a weak form that are integrated over some faces. */
public record Surface(List<Face> faces, Expr integrand) {
    public Surface {
        faces = List.copyOf(faces);
    }

    /** The integrand for the test function that is 1 in one scalar field: the flux of that field through the faces. */
    public Expr flux(int field) {
        Slot one = new Slot(Level.TEST, field, Derivative.VALUE);
        return integrand.substitute(symbol -> symbol instanceof Slot slot && slot.level() == Level.TEST
                ? (slot.equals(one) ? Expr.ONE : Expr.ZERO)
                : Expr.of(symbol));
    }
}
