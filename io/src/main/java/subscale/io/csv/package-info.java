/** Reading tables of numbers as programs, editors and spreadsheets save them. */
@NullMarked
package subscale.io.csv;

import org.jspecify.annotations.NullMarked;
