/** Statistics of sampled flows. */
@NullMarked
package subscale.core.analysis;

import org.jspecify.annotations.NullMarked;
