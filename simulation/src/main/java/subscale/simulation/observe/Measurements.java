package subscale.simulation.observe;

import java.util.Map;

/**
 * What {@link Diagnostics} measured.
 *
 * @param crossingRate the largest Courant number per unit time step
 * @param wallShear the mean shear stress on the walls of a duct; otherwise zero
 */
public record Measurements(Map<String, Double> columns, double crossingRate, double wallShear) {}
