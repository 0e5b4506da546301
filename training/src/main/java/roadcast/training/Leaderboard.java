package roadcast.training;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a sweep stands.
 *
 * @param objective the validation error that ranks the trials: mae, rmse or mape
 * @param trials the complete ones from the best down, then the paused ones, and then the rest
 * @param budget how many trials there are to be; null if time alone ends the search
 * @param epochs trained so far, over all trials
 * @param seconds on the clock, over all attempts
 * @param unit of the readings, if {@code data.unit} gives one
 */
public record Leaderboard(
    String objective,
    List<Entry> trials,
    @Nullable Integer budget,
    long epochs,
    double seconds,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String unit) {
  /** Copies the list. */
  public Leaderboard {
    trials = List.copyOf(trials);
  }

  /** A board without a unit. */
  public Leaderboard(
      String objective, List<Entry> trials, @Nullable Integer budget, long epochs, double seconds) {
    this(objective, trials, budget, epochs, seconds, null);
  }

  /** The unit of the trials' scores. A MAPE has none. */
  public Optional<String> scoreUnit() {
    return Optional.ofNullable(unit).filter(any -> !objective.equals("mape"));
  }

  /** What has become of a trial. */
  public enum Status {
    /** Fitted to the end, or to its early stop. Only such a trial can win. */
    COMPLETE,
    /** Stopped by halving, which may yet continue it. */
    PAUSED,
    /** Under way, or not yet begun. */
    WAITING,
    /** Its loss or its forecasts were not finite. */
    DIVERGED,
    /** It did not fit in the memory of its worker or its GPU. */
    OUT_OF_MEMORY,
    /** Its values do not go together, or do not suit the data. */
    INVALID,
    /** It kept crashing. The next call tries it again. */
    FAILED
  }

  /**
   * A trial.
   *
   * @param trial its number, from 1
   * @param values of the swept keys, as they would be written
   * @param score the objective on validation; NaN if it has none
   * @param reason why it came to nothing; otherwise empty
   */
  public record Entry(
      int trial,
      Status status,
      Map<String, String> values,
      double score,
      int epochs,
      String reason) {
    /** Copies the map, in its order. */
    public Entry {
      values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }
  }
}
