/** Statistics of channels and pipes: what is sampled, and how it becomes profiles in wall units. */
@NullMarked
package subscale.simulation.duct;

import org.jspecify.annotations.NullMarked;
