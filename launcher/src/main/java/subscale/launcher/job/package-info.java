/** Joins a simulation to its report, for the commands and the Java API. */
@NullMarked
package subscale.launcher.job;

import org.jspecify.annotations.NullMarked;
