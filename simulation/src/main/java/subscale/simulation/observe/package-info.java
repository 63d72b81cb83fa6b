/** Everything that watches a run: history, statistics, field output and error norms. */
@NullMarked
package subscale.simulation.observe;

import org.jspecify.annotations.NullMarked;
