/** Linear and nonlinear solvers and the time stepper. */
@NullMarked
package subscale.core.solve;

import org.jspecify.annotations.NullMarked;
