/** Patches, their sides and named boundaries. */
@NullMarked
package subscale.core.geometry;

import org.jspecify.annotations.NullMarked;
