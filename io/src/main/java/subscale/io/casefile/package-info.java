/** The case file: its keys, their validation, and the case as run. */
@NullMarked
package subscale.io.casefile;

import org.jspecify.annotations.NullMarked;
