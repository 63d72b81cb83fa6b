/** The command line. */
@NullMarked
package subscale.launcher.cli;

import org.jspecify.annotations.NullMarked;
