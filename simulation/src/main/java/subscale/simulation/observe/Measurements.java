package subscale.simulation.observe;

import java.util.Map;
import subscale.core.physics.Damping;

/**
 * What {@link Diagnostics} measured.
 *
 * @param crossingRate the largest Courant number per unit time step
 * @param wallShear the mean shear stress on the walls of a duct; otherwise zero
 * @param undampedRate the crossing rate without that of any {@link Damping}, which τ has point by point
 */
public record Measurements(Map<String, Double> columns, double crossingRate, double wallShear, double undampedRate) {
    public Measurements(Map<String, Double> columns, double crossingRate, double wallShear) {
        this(columns, crossingRate, wallShear, crossingRate);
    }
}
