/** Everything that watches a run: history, statistics, field output and error norms. */
@NullMarked
package subscale.launcher.observe;

import org.jspecify.annotations.NullMarked;
