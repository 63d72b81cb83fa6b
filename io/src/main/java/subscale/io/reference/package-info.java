/** Outside data to compare a run with. */
@NullMarked
package subscale.io.reference;

import org.jspecify.annotations.NullMarked;
