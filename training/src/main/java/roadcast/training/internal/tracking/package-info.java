/**
 * Copies runs to an MLflow server. A command fills in {@code TrackedRun}s from its {@code Tracker};
 * a thread of the {@code Outbox} has {@code MlflowMirror} send what the server lacks of each. It
 * may call run and settings.
 */
@NullMarked
package roadcast.training.internal.tracking;

import org.jspecify.annotations.NullMarked;
