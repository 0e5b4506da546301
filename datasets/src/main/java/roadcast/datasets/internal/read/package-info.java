/** Turns the user's files into a dataset, and says how it understood them. */
@NullMarked
package roadcast.datasets.internal.read;

import org.jspecify.annotations.NullMarked;
