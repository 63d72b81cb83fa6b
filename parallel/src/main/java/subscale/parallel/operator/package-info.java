/** Equations, matrices and integrals whose parts are spread over the ranks. */
@NullMarked
package subscale.parallel.operator;

import org.jspecify.annotations.NullMarked;
