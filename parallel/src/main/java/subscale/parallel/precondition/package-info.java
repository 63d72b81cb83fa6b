/** The Schwarz and modal preconditioners, and the solvers made from them. */
@NullMarked
package subscale.parallel.precondition;

import org.jspecify.annotations.NullMarked;
