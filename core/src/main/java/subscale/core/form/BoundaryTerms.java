package subscale.core.form;

import java.util.List;
import java.util.OptionalInt;

/**
 * A case's boundary conditions as prescribed values and boundary terms.
 *
 * @param floating the scalar field that they fix only up to a constant, if there is one
 * @param supplied the formulas that reach the equations through auxiliary fields, as terms that are never integrated
 */
public record BoundaryTerms(
        List<Prescribed> prescribed, List<Surface> surfaces, OptionalInt floating, List<Surface> supplied) {
    public BoundaryTerms(List<Prescribed> prescribed, List<Surface> surfaces, OptionalInt floating) {
        this(prescribed, surfaces, floating, List.of());
    }

    public BoundaryTerms {
        prescribed = List.copyOf(prescribed);
        surfaces = List.copyOf(surfaces);
    }
}
