package subscale.parallel.operator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Problem;
import subscale.core.form.Slot;

/**
 * What the boundary conditions supply to the equations of the fixed entries. Methods are collective but for {@link
 * #at}.
 */
final class Reactions {
    private final Domain domain;
    private final Problem problem;
    private final int[] fixed;
    private final double[] values;

    /** The first field without a rate, or else the first of all, and its value beside each fixed entry. */
    private final int pressure;

    private final double[] pressures;

    /** The reaction of each fixed entry to a unit pressure, once it is needed. */
    private double @Nullable [] perPressure;

    Reactions(Domain domain, Problem problem, int[] fixed) {
        this.domain = domain;
        this.problem = problem;
        this.fixed = fixed;
        values = domain.vectors().create();
        pressures = new double[fixed.length];
        pressure = problem.fields().stream()
                .filter(field -> !field.evolves())
                .mapToInt(Field::first)
                .findFirst()
                .orElse(0);
    }

    /** Moves them out of the residual of a state. */
    void take(double[] residual, double[] state) {
        for (int i = 0; i < fixed.length; i++) {
            values[fixed[i]] = residual[fixed[i]];
            residual[fixed[i]] = 0;
            pressures[i] = state[pressureBeside(fixed[i])];
        }
    }

    private int pressureBeside(int entry) {
        return entry - entry % domain.space().fields() + pressure;
    }

    /**
     * Adds the push of the pressure's change since then. It is lumped, which leaves its sum over a wall exact. The
     * other fields need none: a guess extrapolates them, but keeps the old pressure.
     */
    void follow(double[] state) {
        if (perPressure == null) {
            perPressure = perPressure();
        }
        for (int i = 0; i < perPressure.length; i++) {
            double now = state[pressureBeside(fixed[i])];
            values[fixed[i]] += perPressure[i] * (now - pressures[i]);
            pressures[i] = now;
        }
    }

    /** Empty unless the form has the pressure by parts, and all fields have the same functions. */
    private double[] perPressure() {
        Expr push = Derivatives.partial(problem.volume(), new Slot(Level.STATE, pressure, Derivative.VALUE));
        if (push.is(0)
                || Field.evolving(problem.fields())[pressure]
                || domain.mesh().isDivConforming()
                || !push.symbols().stream().allMatch(s -> s instanceof Slot slot && slot.level() == Level.TEST)) {
            return new double[0];
        }
        double[] load = domain.load(domain.kernels().volume(), push, new Inputs());
        return Arrays.stream(fixed).mapToDouble(entry -> load[entry]).toArray();
    }

    double at(int entry) {
        return values[entry];
    }
}
