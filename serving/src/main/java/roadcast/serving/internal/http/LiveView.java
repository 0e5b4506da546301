package roadcast.serving.internal.http;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.Predictions;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.serving.internal.monitor.Accuracy;
import roadcast.serving.internal.monitor.Alert;
import roadcast.serving.internal.monitor.RunNorms;
import roadcast.serving.internal.service.CurrentForecast;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServiceFailure;
import roadcast.training.PointForecast;
import roadcast.training.internal.scoring.TargetForecast;

/**
 * What the live page shows now. It is no part of the API.
 *
 * @param replay whether a recording is being played, or has ended; null without one
 * @param stale whether two steps' time has passed without a new step
 * @param behind whether the readings are days old
 * @param notes why there is no forecast, or what it lacks, and what flatters it
 * @param times of the latest step, and then of each step ahead
 * @param values by node, at the step that was asked for
 * @param ratios their travel time indices, or else their ratios to the usual
 */
record LiveView(
    String digest,
    @Nullable ReplayState replay,
    long idleSeconds,
    boolean stale,
    boolean behind,
    List<String> notes,
    List<LocalDateTime> times,
    List<@Nullable Float> values,
    List<@Nullable Float> ratios,
    Curve curve,
    List<Alert> alerts,
    Accuracy accuracy) {
  private static final int FEWEST_STEPS = 36;

  /** A node is well observed with this share of the recent readings that the best one has. */
  private static final double WELL_OBSERVED = 0.9;

  enum ReplayState {
    PLAYING,
    ENDED
  }

  /** One node's recent readings, followed by its forecast. */
  record Curve(
      int node,
      List<LocalDateTime> times,
      List<@Nullable Float> readings,
      List<@Nullable Float> usual,
      List<@Nullable Float> forecast,
      List<@Nullable Float> lower,
      List<@Nullable Float> upper) {}

  /** For a node, or null for one worth a look, and for a step from 0, the latest reading's. */
  static LiveView of(
      ForecastService service, @Nullable Integer node, int step, @Nullable Playback replay) {
    return service.look(
        (run, history) -> {
          TargetForecast forecast = null;
          List<String> notes = new ArrayList<>();
          if (replay != null) {
            replay.caveat().ifPresent(notes::add);
          }
          try {
            CurrentForecast current = service.forecast();
            forecast = current.ranked();
            notes.addAll(current.warnings());
          } catch (ServiceFailure e) {
            notes.add("There is no forecast yet. " + e.getMessage());
          }
          Scene scene = new Scene(run.norms(), history, forecast);
          int nodes = run.norms().nodes().size();
          long shown = scene.latest() + Math.min(step, run.description().horizon());
          int picked = node == null ? scene.worstWellObserved() : Math.min(node, nodes - 1);
          long idle = service.idle().toSeconds();
          return new LiveView(
              run.description().digest(),
              replay == null ? null : replay.hasEnded() ? ReplayState.ENDED : ReplayState.PLAYING,
              idle,
              service.isStale(),
              service.isBehind(),
              notes,
              scene.times(scene.latest(), run.description().horizon() + 1),
              numbers(nodes, each -> scene.value(each, shown)),
              numbers(nodes, each -> scene.ratio(each, shown)),
              scene.curve(picked, run.description().horizon()),
              service.status().alerts(),
              service.status().accuracy());
        });
  }

  /** To four digits, and null where there is none. */
  private static List<@Nullable Float> numbers(int count, IntToDoubleFunction value) {
    List<@Nullable Float> numbers = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double own = value.applyAsDouble(i);
      numbers.add(
          Double.isFinite(own)
              ? BigDecimal.valueOf(own).round(new MathContext(4)).floatValue()
              : null);
    }
    return numbers;
  }

  private record Scene(RunNorms norms, ReadingHistory history, @Nullable TargetForecast forecast) {
    long latest() {
      return history.isEmpty() ? 0 : history.latest();
    }

    List<LocalDateTime> times(long from, int count) {
      return LongStream.range(from, history.isEmpty() ? from : from + count)
          .mapToObj(history.grid()::time)
          .toList();
    }

    float value(int node, long step) {
      return step <= latest()
          ? history.value(node, step)
          : ahead(own -> own.point(PointForecast.MEDIAN), node, step);
    }

    float ahead(Function<TargetForecast, Predictions> layer, int node, long step) {
      return forecast == null || step <= latest()
          ? Float.NaN
          : layer.apply(forecast).get(node, 0, (int) (step - latest() - 1));
    }

    float usual(int node, long step) {
      return norms.profile().mean(0, node, history.grid().slot(step));
    }

    float ratio(int node, long step) {
      TravelTimeIndex index = norms.index();
      float value = value(node, step);
      if (index != null) {
        return index.index(node, value);
      }
      return value == usual(node, step) ? 1 : Math.min(99, value / usual(node, step));
    }

    int worstWellObserved() {
      int[] counts = IntStream.range(0, norms.nodes().size()).map(this::recentReadings).toArray();
      int most = IntStream.of(counts).max().orElse(0);
      return IntStream.range(0, counts.length)
          .filter(node -> counts[node] >= WELL_OBSERVED * most)
          .filter(node -> !Float.isNaN(ratio(node, latest())))
          .boxed()
          .max(Comparator.comparingDouble(node -> ratio(node, latest())))
          .orElse(0);
    }

    private int recentReadings(int node) {
      return (int)
          IntStream.range(0, FEWEST_STEPS)
              .filter(back -> !Float.isNaN(history.value(node, latest() - back)))
              .count();
    }

    Curve curve(int node, int horizon) {
      int back = Math.min(history.size(), Math.max(FEWEST_STEPS, 2 * horizon));
      long from = latest() - back + 1;
      List<LocalDateTime> times = times(from, back + horizon);
      int count = times.size();
      double level = 90;
      int bounded = forecast != null && forecast.reaches(level) ? count : 0;
      return new Curve(
          node,
          times,
          numbers(back, i -> history.value(node, from + i)),
          numbers(count, i -> usual(node, from + i)),
          numbers(count, i -> i < back - 1 ? Float.NaN : value(node, from + i)),
          numbers(bounded, i -> ahead(own -> own.bounds(level).lower(), node, from + i)),
          numbers(bounded, i -> ahead(own -> own.bounds(level).upper(), node, from + i)));
    }
  }
}
