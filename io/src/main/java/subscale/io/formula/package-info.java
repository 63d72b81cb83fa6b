/** Users' formulas, parsed to expressions. */
@NullMarked
package subscale.io.formula;

import org.jspecify.annotations.NullMarked;
