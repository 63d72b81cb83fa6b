/** Time integrators and the choice of the step. */
@NullMarked
package subscale.core.solve.time;

import org.jspecify.annotations.NullMarked;
