/** The split preconditioner: line solves for the velocity and a scalar solve for the pressure. */
@NullMarked
package subscale.parallel.precondition.split;

import org.jspecify.annotations.NullMarked;
