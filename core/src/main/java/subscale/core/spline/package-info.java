/** One-dimensional spline bases and point rules. */
@NullMarked
package subscale.core.spline;

import org.jspecify.annotations.NullMarked;
