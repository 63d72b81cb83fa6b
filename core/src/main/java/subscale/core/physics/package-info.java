/** What a model is, and what it is built from. */
@NullMarked
package subscale.core.physics;

import org.jspecify.annotations.NullMarked;
