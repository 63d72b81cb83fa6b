/** Each model's equations at one point. */
@NullMarked
package subscale.core.physics;

import org.jspecify.annotations.NullMarked;
