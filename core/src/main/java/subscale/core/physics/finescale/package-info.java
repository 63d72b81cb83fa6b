/** The fine-scale models of incompressible flow, and their time scales. */
@NullMarked
package subscale.core.physics.finescale;

import org.jspecify.annotations.NullMarked;
