package subscale.core.kernel;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;

/**
 * Integrates a form that is linear in the state, with coefficients that depend on the shape alone. It gives what a
 * {@link FormKernel} gives, several times sooner on boxes and extrusions.
 */
public final class LinearKernel implements Load {
    private final Load[] parts;

    /** The regions are whole blocks. */
    public LinearKernel(Kernels kernels, List<Region> regions, Expr integrand) {
        parts = regions.stream()
                .map(region -> LayerStencils.suit(region.block().patch())
                        ? new LayerStencils(kernels, region, integrand)
                        : new FormKernel(kernels, List.of(region), integrand))
                .toArray(Load[]::new);
    }

    @Override
    public void addTo(double[] vector, Inputs inputs) {
        for (Load part : parts) {
            part.addTo(vector, inputs);
        }
    }
}
