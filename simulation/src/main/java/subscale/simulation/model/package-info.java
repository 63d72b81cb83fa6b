/** The models that a case can name, each with its keys and fields. */
@NullMarked
package subscale.simulation.model;

import org.jspecify.annotations.NullMarked;
