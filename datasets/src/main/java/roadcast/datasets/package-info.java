/** What a forecaster is shown: readings with their calendar, the road graph, and windows. */
@NullMarked
package roadcast.datasets;

import org.jspecify.annotations.NullMarked;
