/** Jobs, each of which fits one part, and the executors that run them. */
@NullMarked
package roadcast.training.internal.jobs;

import org.jspecify.annotations.NullMarked;
