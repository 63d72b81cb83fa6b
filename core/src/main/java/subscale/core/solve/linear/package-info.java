/** Distributed vectors, sparse and banded factors, and Krylov methods. */
@NullMarked
package subscale.core.solve.linear;

import org.jspecify.annotations.NullMarked;
