/** The run folder: its files, their formats, and the order of writes that survives a kill. */
@NullMarked
package roadcast.training.internal.store;

import org.jspecify.annotations.NullMarked;
