/** Sum-factorised evaluation, integration and matrix assembly on one rank's blocks. */
@NullMarked
package subscale.core.kernel;

import org.jspecify.annotations.NullMarked;
