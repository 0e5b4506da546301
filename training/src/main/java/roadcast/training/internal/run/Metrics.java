package roadcast.training.internal.run;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;

/**
 * The content of {@code metrics.json}.
 *
 * @param fitSeconds on the clock, for partitioning and fitting, over all attempts
 * @param test null for a run without a test part
 * @param intervals on test; null without one, or if validation had too few targets
 * @param targets the same for each target, the ranked one first; empty if the run has only one
 */
public record Metrics(
    double fitSeconds,
    Scores validation,
    @Nullable Scores test,
    @Nullable IntervalScores intervals,
    long parameters,
    int parts,
    boolean synthetic,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Metrics> targets) {
  public Metrics {
    targets =
        Collections.unmodifiableMap(
            new LinkedHashMap<>(Objects.requireNonNullElse(targets, Map.of())));
  }

  public Metrics withTargets(Map<String, Metrics> each) {
    return new Metrics(fitSeconds, validation, test, intervals, parameters, parts, synthetic, each);
  }
}
