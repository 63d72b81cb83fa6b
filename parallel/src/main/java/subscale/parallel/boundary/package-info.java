/** Boundary data that follows from the flow or from chance: wall models and turbulent inflows. */
@NullMarked
package subscale.parallel.boundary;

import org.jspecify.annotations.NullMarked;
