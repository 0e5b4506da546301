package roadcast.training.internal.store;

import org.jspecify.annotations.Nullable;
import roadcast.training.Scores;

/**
 * The content of {@code metrics.json}.
 *
 * @param fitSeconds on the clock, for partitioning and fitting, over all attempts
 * @param test null for a run without a test part
 */
public record Metrics(
    double fitSeconds,
    Scores validation,
    @Nullable Scores test,
    long parameters,
    int parts,
    boolean synthetic) {}
