/** Samples a run, and averages the samples over a window of time. */
@NullMarked
package subscale.launcher.statistics;

import org.jspecify.annotations.NullMarked;
