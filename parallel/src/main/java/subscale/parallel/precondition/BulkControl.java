package subscale.parallel.precondition;

import subscale.core.form.Inputs;
import subscale.core.solve.Preconditioner;
import subscale.core.solve.Vectors;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/**
 * Extends a preconditioner P by the driving force and the equation that holds the bulk velocity. The bordered system
 * is solved with s = P⁻¹ m, the response to a unit force, so holding the flow rate costs no extra iterations.
 */
final class BulkControl implements Preconditioner {
    private final DistributedEquations equations;
    private final Domain domain;
    private final Preconditioner inner;
    private final double[] response;
    private double bulkResponse;
    private Inputs linearised = new Inputs();

    BulkControl(DistributedEquations equations, Preconditioner inner) {
        this.equations = equations;
        this.inner = inner;
        domain = equations.domain();
        response = domain.vectors().create();
    }

    @Override
    public void rebuild(Inputs inputs) {
        inner.rebuild(inputs);
        double[] unitForce = domain.integrals(equations.problem().bulkField()).clone();
        for (int entry : equations.fixed()) {
            unitForce[entry] = 0;
        }
        inner.apply(unitForce, response);
        response[response.length - 1] = 1;
        bulkResponse = domain.mean(response, equations.problem().bulkField());
        linearised = inputs;
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        int last = residual.length - 1;
        inner.apply(residual, correction);
        correction[last] = 0;
        double missing = residual[last] / equations.bulkGain(linearised)
                - domain.mean(correction, equations.problem().bulkField());
        Vectors.add(correction, missing / bulkResponse, response);
    }

    @Override
    public int rebuildCost() {
        return inner.rebuildCost();
    }
}
