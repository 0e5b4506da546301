/**
 * What this machine offers, and where work goes. Nothing here loads ND4J, because the choice of
 * device decides which backend a worker gets. Not public API.
 */
@NullMarked
package roadcast.training.internal.devices;

import org.jspecify.annotations.NullMarked;
