/** Checkpoint files, which do not depend on the number of ranks. */
@NullMarked
package subscale.io.checkpoint;

import org.jspecify.annotations.NullMarked;
