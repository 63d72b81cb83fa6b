/** Symbolic expressions and their derivatives. */
@NullMarked
package subscale.core.algebra;

import org.jspecify.annotations.NullMarked;
