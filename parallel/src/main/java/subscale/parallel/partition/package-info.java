/** Which rank holds which elements. */
@NullMarked
package subscale.parallel.partition;

import org.jspecify.annotations.NullMarked;
