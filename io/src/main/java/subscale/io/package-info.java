/** What Subscale reads from users and writes for them. */
@NullMarked
package subscale.io;

import org.jspecify.annotations.NullMarked;
