/** {@code report.html}, made from the files of run folders alone. */
@NullMarked
package subscale.report.page;

import org.jspecify.annotations.NullMarked;
