/** Networks: their definitions, and what turns one into a forecaster that a trainer can fit. */
@NullMarked
package roadcast.models.internal.neural;

import org.jspecify.annotations.NullMarked;
