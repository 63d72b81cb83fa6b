/** Whether a run can be trusted. docs/report.md lists the limits. */
@NullMarked
package subscale.report.verdict;

import org.jspecify.annotations.NullMarked;
