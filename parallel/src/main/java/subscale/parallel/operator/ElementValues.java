package subscale.parallel.operator;

import subscale.core.algebra.Coordinate;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.PerElement;
import subscale.core.kernel.ElementKernel;
import subscale.core.kernel.Region;

/** A {@link PerElement} number, taken from the last time level or, in a steady solve, from the iterate. */
final class ElementValues implements AuxiliaryInput {
    private final ElementKernel kernel;
    private final Inputs atRest;
    private boolean lagged;

    ElementValues(Domain domain, PerElement symbol) {
        // These numbers only set a scale, so one point fewer than the method's rule will do, at a third of the cost.
        int points = Math.max(2, domain.mesh().highestDegree());
        kernel = new ElementKernel(domain.kernels(), Region.gauss(domain.space(), points), symbol);
        atRest = new Inputs().with(Level.RATE, domain.vectors().create());
    }

    @Override
    public void beginStep(Inputs last) {
        lagged = true;
        kernel.evaluate(last);
    }

    @Override
    public void addTo(Inputs inputs) {
        if (!lagged) {
            kernel.evaluate(atRest.with(Level.STATE, inputs.vector(Level.STATE))
                    .at(inputs.value(Coordinate.T))
                    .stepping(inputs.value(Parameter.DT), 1, 0));
        }
        kernel.addTo(inputs);
    }
}
