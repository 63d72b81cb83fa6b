/** Starting MPJ ranks, and ending them all when one fails. */
@NullMarked
package subscale.launcher.ranks;

import org.jspecify.annotations.NullMarked;
