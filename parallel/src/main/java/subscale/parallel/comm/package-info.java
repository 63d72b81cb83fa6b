/** Messages between the ranks of a job; the only package that touches MPI. */
@NullMarked
package subscale.parallel.comm;

import org.jspecify.annotations.NullMarked;
