/** HDF5 files that all ranks write and read by position, and that appear on disk whole or not at all. */
@NullMarked
package subscale.io.hdf5;

import org.jspecify.annotations.NullMarked;
