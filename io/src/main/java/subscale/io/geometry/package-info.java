/** Spline geometry files, and the description and drawing of a domain. */
@NullMarked
package subscale.io.geometry;

import org.jspecify.annotations.NullMarked;
