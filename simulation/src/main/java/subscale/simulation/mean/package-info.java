/** What any flow averages: fields, lines, walls, totals, correlations and spectra. */
@NullMarked
package subscale.simulation.mean;

import org.jspecify.annotations.NullMarked;
