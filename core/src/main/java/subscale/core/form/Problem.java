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
 * @param bulk the mean that {@link Parameter#DRIVING_FORCE} holds a scalar field at, if one is controlled
 * @param bulkField that scalar field
 */
public record Problem(
        List<Field> fields,
        Expr volume,
        List<Surface> surfaces,
        List<Prescribed> prescribed,
        OptionalInt floating,
        OptionalDouble bulk,
        int bulkField) {
    public Problem {
        fields = List.copyOf(fields);
        surfaces = List.copyOf(surfaces);
        prescribed = List.copyOf(prescribed);
    }

    /** A problem with no boundary terms, in which a bulk value is that of the first scalar field. */
    public Problem(
            List<Field> fields, Expr volume, List<Prescribed> prescribed, OptionalInt floating, OptionalDouble bulk) {
        this(fields, volume, List.of(), prescribed, floating, bulk, 0);
    }

    /** The mass form (w, u) on the same fields with the same prescribed values. */
    public Problem mass() {
        Expr mass = Expr.sum(
                fields.size(),
                i -> fields.get(i).test().value().dot(fields.get(i).value()));
        return new Problem(fields, mass, prescribed, OptionalInt.empty(), OptionalDouble.empty());
    }

    /** The tangent of one of its integrands. */
    public Tangent tangent(Expr integrand) {
        return Tangent.of(Form.of(integrand), Field.evolving(fields));
    }
}
