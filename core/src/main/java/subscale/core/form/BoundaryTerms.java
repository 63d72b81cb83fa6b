package subscale.core.form;

import java.util.List;
import java.util.OptionalInt;

/**
 * A case's boundary conditions as prescribed values and boundary terms.
 *
 * @param floating the scalar field that they fix only up to a constant, if there is one
 */
public record BoundaryTerms(List<Prescribed> prescribed, List<Surface> surfaces, OptionalInt floating) {
    public BoundaryTerms {
        prescribed = List.copyOf(prescribed);
        surfaces = List.copyOf(surfaces);
    }
}
