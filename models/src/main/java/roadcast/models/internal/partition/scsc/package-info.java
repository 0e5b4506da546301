/** Stationary connected subgraph clustering (Hasanzadeh et al.), and the stationarity ratio. */
@NullMarked
package roadcast.models.internal.partition.scsc;

import org.jspecify.annotations.NullMarked;
