/** Statistics of a fully periodic box. */
@NullMarked
package subscale.simulation.box;

import org.jspecify.annotations.NullMarked;
