/** {@code report.html}, made from the files of run folders alone. */
@NullMarked
package subscale.io.report;

import org.jspecify.annotations.NullMarked;
