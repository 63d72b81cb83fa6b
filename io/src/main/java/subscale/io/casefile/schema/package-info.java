/** How keys are declared, read, checked and written back, whatever they mean. */
@NullMarked
package subscale.io.casefile.schema;

import org.jspecify.annotations.NullMarked;
