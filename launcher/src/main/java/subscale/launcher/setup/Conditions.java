package subscale.launcher.setup;

import java.util.List;
import java.util.OptionalInt;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;

/**
 * A case's boundary conditions as prescribed values and boundary terms.
 *
 * @param floating the scalar field that they fix only up to a constant, if there is one
 */
public record Conditions(List<Prescribed> prescribed, List<Surface> surfaces, OptionalInt floating) {}
