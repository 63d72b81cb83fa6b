/** Jobs on several hosts: starting and watching their JVMs, and the scripts for batch systems. */
@NullMarked
package subscale.launcher.cluster;

import org.jspecify.annotations.NullMarked;
