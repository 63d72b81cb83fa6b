/** Writing checkpoints, resuming from them, and starting from another run. */
@NullMarked
package subscale.simulation.restart;

import org.jspecify.annotations.NullMarked;
