/** What can drive a flow, each with its keys. */
@NullMarked
package subscale.simulation.forcing;

import org.jspecify.annotations.NullMarked;
