/** Ready-made domains, and the refinement that turns any coarse geometry into a mesh. */
@NullMarked
package subscale.core.geometry.build;

import org.jspecify.annotations.NullMarked;
