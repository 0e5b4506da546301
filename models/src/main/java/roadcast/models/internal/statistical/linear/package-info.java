/** What the linear models share: deviations from the daily profile, least squares and stability. */
@NullMarked
package roadcast.models.internal.statistical.linear;

import org.jspecify.annotations.NullMarked;
