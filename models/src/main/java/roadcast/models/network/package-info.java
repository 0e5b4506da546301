/** Define a neural network of your own, with no backward pass. Start at {@link NetworkModel}. */
@NullMarked
package roadcast.models.network;

import org.jspecify.annotations.NullMarked;
