/** Sweeps: trials as jobs, successive halving, and the folder that lets a search resume. */
@NullMarked
package roadcast.training.internal.sweep;

import org.jspecify.annotations.NullMarked;
