/** The folder that a run writes: history, summary, statistics and sampled fields. */
@NullMarked
package subscale.io.output;

import org.jspecify.annotations.NullMarked;
