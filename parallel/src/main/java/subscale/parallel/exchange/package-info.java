/** Moves values between ranks along fixed index lists. */
@NullMarked
package subscale.parallel.exchange;

import org.jspecify.annotations.NullMarked;
