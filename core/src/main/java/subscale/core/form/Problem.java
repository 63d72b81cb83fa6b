package subscale.core.form;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import subscale.core.algebra.Expr;

/**
 * Equations on a mesh, before they are split among ranks.
 *
 * @param volume the integrand of the weak form
 * @param floating the scalar field that the equations fix only up to a constant, if there is one
 * @param bulk the mean that {@link Parameter#DRIVING_FORCE} holds the first scalar field at, if it is controlled
 */
public record Problem(
        List<Field> fields, Expr volume, List<Prescribed> prescribed, OptionalInt floating, OptionalDouble bulk) {
    public Problem {
        fields = List.copyOf(fields);
        prescribed = List.copyOf(prescribed);
    }

    /** The mass form (w, u) on the same fields with the same prescribed values. */
    public Problem mass() {
        Expr mass = Expr.sum(
                fields.size(),
                i -> fields.get(i).test().value().dot(fields.get(i).value()));
        return new Problem(fields, mass, prescribed, OptionalInt.empty(), OptionalDouble.empty());
    }

    public Tangent tangent() {
        return Tangent.of(Form.of(volume), Field.evolving(fields));
    }
}
