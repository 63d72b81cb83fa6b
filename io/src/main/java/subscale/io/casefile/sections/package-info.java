/** The sections of a case file: their keys, and the typed settings that they give. */
@NullMarked
package subscale.io.casefile.sections;

import org.jspecify.annotations.NullMarked;
