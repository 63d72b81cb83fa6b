/** The vocabulary of weak forms: fields, their derivatives and the geometry at one point. */
@NullMarked
package subscale.core.form;

import org.jspecify.annotations.NullMarked;
