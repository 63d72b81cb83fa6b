/** Turns a case into a mesh, equations and initial fields. */
@NullMarked
package subscale.simulation.setup;

import org.jspecify.annotations.NullMarked;
