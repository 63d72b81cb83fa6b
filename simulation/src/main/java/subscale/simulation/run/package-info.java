/** Running a case: wires the parts together and reports to the user. */
@NullMarked
package subscale.simulation.run;

import org.jspecify.annotations.NullMarked;
