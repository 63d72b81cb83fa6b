/** Writing checkpoints, resuming from them, and starting from another run. */
@NullMarked
package subscale.launcher.restart;

import org.jspecify.annotations.NullMarked;
