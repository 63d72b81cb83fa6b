/** Fourier transforms of distributed fields, and the forcing and the start of a periodic box. */
@NullMarked
package subscale.parallel.fourier;

import org.jspecify.annotations.NullMarked;
