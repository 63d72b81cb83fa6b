package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Slot;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.Load;
import subscale.parallel.operator.Domain;

/**
 * Expressions averaged with each basis function as the weight. Unlike a field's own coefficients these never overshoot,
 * which matters beside a wall that the mesh does not resolve. Methods are collective.
 */
final class NodalAverages {
    private final Domain domain;
    private final Load kernel;
    private final boolean scalars;
    private final double[] values;
    private final double[] weights;

    /**
     * Expressions that stand for the fields, or for the first of them. {@code kernels} gives the kernel of an
     * integrand.
     */
    NodalAverages(Domain domain, Function<Expr, Load> kernels, List<Expr> expressions) {
        this(domain, kernels, expressions, false);
    }

    /** The averages of some scalars, which are no more than the fields. */
    static NodalAverages ofScalars(Domain domain, List<Expr> expressions) {
        return new NodalAverages(
                domain,
                form -> new FormKernel(
                        domain.kernels().plain(), domain.kernels().volume(), form),
                expressions,
                true);
    }

    private NodalAverages(Domain domain, Function<Expr, Load> kernels, List<Expr> expressions, boolean scalars) {
        this.scalars = scalars;
        this.domain = domain;
        kernel = kernels.apply(Expr.sum(expressions.size(), f -> Expr.of(new Slot(Level.TEST, f, Derivative.VALUE))
                .times(expressions.get(f))));
        values = domain.vectors().create();
        weights = domain.volumes();
    }

    void update(Inputs inputs) {
        Arrays.fill(values, 0);
        kernel.addTo(values, inputs);
        if (scalars) {
            domain.ghosts().accumulateScalars(values);
        } else {
            domain.ghosts().accumulate(values);
        }
        int fields = domain.space().fields();
        for (int at = 0; at < domain.vectors().owned(); at += fields) {
            double overWeight = 1 / weights[at];
            for (int i = at; i < at + fields; i++) {
                values[i] *= overWeight;
            }
        }
        if (scalars) {
            domain.ghosts().updateScalars(values);
        } else {
            domain.ghosts().update(values);
        }
    }

    /** A vector with each expression in the place of a field, ghosts included. Read only. */
    double[] values() {
        return values;
    }
}
