/** Decoding users' text files and guessing what a misspelt word meant. */
@NullMarked
package subscale.io.text;

import org.jspecify.annotations.NullMarked;
