/** Newton and Anderson iterations, for time steps and for steady solves. */
@NullMarked
package subscale.core.solve.nonlinear;

import org.jspecify.annotations.NullMarked;
