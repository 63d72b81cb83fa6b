/** The public Java API. Every other package may change between releases. */
@NullMarked
package subscale.launcher;

import org.jspecify.annotations.NullMarked;
