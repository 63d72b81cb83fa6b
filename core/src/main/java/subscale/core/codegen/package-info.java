/** Compiles expressions to loops over rows of points; the only user of the Vector API. */
@NullMarked
package subscale.core.codegen;

import org.jspecify.annotations.NullMarked;
