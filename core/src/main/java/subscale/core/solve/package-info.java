/** What all solvers share: timing, failure and their part of a checkpoint. */
@NullMarked
package subscale.core.solve;

import org.jspecify.annotations.NullMarked;
