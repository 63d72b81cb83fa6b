/** Running a case over a list of values or refinements. */
@NullMarked
package subscale.simulation.study;

import org.jspecify.annotations.NullMarked;
