/** Statistics of a fully periodic box. */
@NullMarked
package subscale.launcher.box;

import org.jspecify.annotations.NullMarked;
