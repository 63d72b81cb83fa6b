package subscale.parallel.operator;

import java.util.Arrays;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;

/**
 * The equation of a {@link HeldMean}.
 *
 * @param entry its place in the vectors
 * @param scale makes an error in the mean weigh as much as the source that would mend it in one step
 */
public record MeanEquation(Domain domain, HeldMean held, int entry, double scale) {
    /** Collective. */
    static MeanEquation of(Domain domain, HeldMean held, int entry) {
        double squares = Arrays.stream(domain.integrals(held)).map(w -> w * w).sum();
        return new MeanEquation(domain, held, entry, Math.sqrt(domain.ranks().sum(squares)));
    }

    /** Collective. */
    double residual(Inputs inputs) {
        return gain(inputs) * (domain.mean(inputs.vector(Level.END), held) - held.mean());
    }

    /** The change of the residual per change of the mean. */
    public double gain(Inputs inputs) {
        double dt = inputs.value(Parameter.DT);
        if (Double.isFinite(dt)) {
            return scale / dt;
        }
        // With no step, the time that the flow takes to cross the domain stands in.
        double speed = Math.abs(held.mean());
        return scale
                * (speed > 0 ? speed : 1)
                / Math.pow(domain.volume(), 1.0 / domain.mesh().dimension());
    }
}
