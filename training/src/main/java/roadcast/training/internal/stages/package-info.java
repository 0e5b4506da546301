/** What commands do, stage by stage: prepare, fit, assemble and score. */
@NullMarked
package roadcast.training.internal.stages;

import org.jspecify.annotations.NullMarked;
