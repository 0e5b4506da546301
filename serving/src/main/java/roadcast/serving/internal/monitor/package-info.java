/**
 * Alerts, and the model's recent accuracy. Start at {@code Monitor}. It reads the history of {@code
 * feed}.
 */
@NullMarked
package roadcast.serving.internal.monitor;

import org.jspecify.annotations.NullMarked;
