package subscale.parallel.precondition;

import subscale.core.form.Inputs;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.MeanEquation;

/**
 * Extends a preconditioner P by a global unknown and the equation that holds a mean. The bordered system
 * is solved with s = P⁻¹ m, the response to a unit source, so holding the flow rate costs no extra iterations.
 */
final class Bordered implements Preconditioner {
    private final DistributedEquations equations;
    private final MeanEquation mean;
    private final Domain domain;
    private final Preconditioner inner;
    private final double[] response;
    private double meanResponse;
    private Inputs linearised = new Inputs();

    Bordered(DistributedEquations equations, MeanEquation mean, Preconditioner inner) {
        this.mean = mean;
        this.equations = equations;
        this.inner = inner;
        domain = equations.domain();
        response = domain.vectors().create();
    }

    @Override
    public void rebuild(Inputs inputs) {
        inner.rebuild(inputs);
        double[] unitSource = domain.integrals(mean.held()).clone();
        for (int entry : equations.fixed()) {
            unitSource[entry] = 0;
        }
        inner.apply(unitSource, response);
        response[mean.entry()] = 1;
        meanResponse = domain.mean(response, mean.held());
        linearised = inputs;
    }

    @Override
    public void apply(double[] residual, double[] correction) {

        inner.apply(residual, correction);
        correction[mean.entry()] = 0;
        double missing = residual[mean.entry()] / mean.gain(linearised) - domain.mean(correction, mean.held());
        Vectors.add(correction, missing / meanResponse, response);
    }

    @Override
    public void follow(Inputs inputs) {
        inner.follow(inputs);
    }

    @Override
    public boolean retreat() {
        return inner.retreat();
    }

    @Override
    public int rebuildCost() {
        return inner.rebuildCost();
    }
}
