/** Figures in SVG. No font is opened to make them, so they are the same on a machine that has none. */
@NullMarked
package subscale.report.figure;

import org.jspecify.annotations.NullMarked;
