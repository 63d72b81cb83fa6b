/** Blocks of elements, and the numbering of their control points. */
@NullMarked
package subscale.core.space;

import org.jspecify.annotations.NullMarked;
