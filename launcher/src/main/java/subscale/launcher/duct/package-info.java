/** Statistics of channels and pipes: what is sampled, how it becomes profiles in wall units, and when it is enough. */
@NullMarked
package subscale.launcher.duct;

import org.jspecify.annotations.NullMarked;
