/** Samples a run, and averages the samples over a window of time. */
@NullMarked
package subscale.simulation.statistics;

import org.jspecify.annotations.NullMarked;
