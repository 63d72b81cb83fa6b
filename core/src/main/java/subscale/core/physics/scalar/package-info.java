/** A scalar that is carried and diffused. */
@NullMarked
package subscale.core.physics.scalar;

import org.jspecify.annotations.NullMarked;
