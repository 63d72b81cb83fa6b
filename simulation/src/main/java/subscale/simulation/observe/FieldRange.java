package subscale.simulation.observe;

import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.Vectors;
import subscale.core.spline.Rule;
import subscale.parallel.operator.Domain;

/** The mean, the variance and the extremes of a field of one component, as columns of the history. */
final class FieldRange {
    private final Domain domain;
    private final Field field;
    private final boolean floating;
    private final Integrals square;
    private final Integrals extremes;
    private final double[] centred;

    /** A {@code floating} field has no level of its own, and is shown with zero mean. */
    FieldRange(Domain domain, Field field, boolean floating) {
        this.floating = floating;
        this.domain = domain;
        this.field = field;
        Expr value = field.scalar();
        Kernels kernels = domain.kernels();
        square = new Integrals(kernels, kernels.volume(), List.of(value.squared()));
        // Gauss points would miss the boundary, where the extremes often are.
        Rule lattice = Rule.lattice(domain.mesh().highestDegree());
        extremes = new Integrals(
                kernels, Region.sampled(domain.space(), d -> lattice), List.of(), List.of(value.negate(), value));
        centred = domain.vectors().create();
    }

    /** Collective. */
    void measure(double[] values, Map<String, Double> columns) {
        columns.put(field.name() + "_mean", floating ? 0 : domain.mean(values, field.first()));
        Vectors.copy(values, centred);
        domain.removeMean(centred, field.first());
        double variance = domain.ranks().sum(square.totals(Inputs.of(centred, 0))[0]) / domain.volume();
        columns.put(field.name() + "_variance", variance);
        extremes.totals(Inputs.of(floating ? centred : values, 0));
        columns.put(field.name() + "_min", 0 - domain.ranks().max(extremes.maxima()[0]));
        columns.put(field.name() + "_max", domain.ranks().max(extremes.maxima()[1]));
    }
}
