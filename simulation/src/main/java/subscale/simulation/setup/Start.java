package subscale.simulation.setup;

import java.util.Optional;

/**
 * What a run starts from.
 *
 * @param values the spline coefficients, which meet the boundary values
 * @param rough whether the case's start disagrees with those, or with a mean that is held
 * @param toProject the same before the velocity met them, if the velocity is still to lose its divergence
 */
@SuppressWarnings("ArrayRecordComponent") // Starts are never compared.
public record Start(double[] values, boolean rough, Optional<double[]> toProject) {}
