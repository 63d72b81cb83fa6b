/** Running a case: wires the parts together and reports to the user. */
@NullMarked
package subscale.launcher.run;

import org.jspecify.annotations.NullMarked;
