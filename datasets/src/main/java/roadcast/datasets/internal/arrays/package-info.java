/**
 * Python's binary formats as plain numbers and names: NumPy's arrays, pickles and pandas' HDF5.
 * What the numbers mean is left to the readers that call on these.
 */
@NullMarked
package roadcast.datasets.internal.arrays;

import org.jspecify.annotations.NullMarked;
