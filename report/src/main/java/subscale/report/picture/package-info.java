/** Pictures of the flow, drawn from the field files. */
@NullMarked
package subscale.report.picture;

import org.jspecify.annotations.NullMarked;
