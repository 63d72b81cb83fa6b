/** Outside data to compare a run with. */
@NullMarked
package subscale.report.reference;

import org.jspecify.annotations.NullMarked;
