/** Incompressible flow: its weak form, boundary terms and budgets. */
@NullMarked
package subscale.core.physics.flow;

import org.jspecify.annotations.NullMarked;
