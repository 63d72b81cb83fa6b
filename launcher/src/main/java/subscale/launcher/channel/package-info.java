/** Statistics of a plane channel: what is sampled, how it becomes profiles in wall units, and when it is enough. */
@NullMarked
package subscale.launcher.channel;

import org.jspecify.annotations.NullMarked;
