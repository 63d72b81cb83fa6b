/** The registry of everything that a case can choose. */
@NullMarked
package subscale.simulation;

import org.jspecify.annotations.NullMarked;
