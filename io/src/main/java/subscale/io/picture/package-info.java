/** Pictures of the flow, drawn from the field files. */
@NullMarked
package subscale.io.picture;

import org.jspecify.annotations.NullMarked;
