/** What the files of a run hold, read so that any of them may be missing. */
@NullMarked
package subscale.report.results;

import org.jspecify.annotations.NullMarked;
