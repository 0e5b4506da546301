package roadcast.models.internal.statistical.median;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.Compute;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;
import roadcast.models.Trainer;
import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.LookbackForecaster;

/** Hourly counts at a few nodes, from a Monday on, as a fit with covariates is shown them. */
record CountedTown(
    Readings readings, Covariates covariates, int horizon, int threads, List<String> notes)
    implements CovariateContext {
  static final int NODES = 3;
  static final int DAY = 24;
  static final int STEPS = 10 * 7 * DAY;
  static final int TRAINING = 8 * 7 * DAY;
  static final Timeline TIMELINE =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));

  @FunctionalInterface
  interface Series {
    double at(int node, int step);
  }

  /** A workday has a morning rush, and a weekend a calm afternoon. Nodes differ in size. */
  static double usual(int node, int step) {
    boolean weekend = step / DAY % 7 >= 5;
    double hours = step % DAY - (weekend ? 15 : 8);
    return (node + 1) * (20 + (weekend ? 80 : 200) * Math.exp(-hours * hours / 12));
  }

  /** The given counts, with independent noise of 3%, which is an error of 2.4%. */
  static CountedTown of(Series counts) {
    SplittableRandom random = new SplittableRandom(1);
    Readings readings =
        table(NODES, (node, step) -> counts.at(node, step) * (1 + 0.03 * random.nextGaussian()));
    return new CountedTown(readings, Covariates.NONE, 4, 1, new ArrayList<>());
  }

  static Readings table(int nodes, Series series) {
    float[][] values = new float[STEPS][nodes];
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < nodes; node++) {
        values[step][node] = (float) series.at(node, step);
      }
    }
    return Readings.of(
        TIMELINE, IntStream.range(0, nodes).mapToObj(node -> "n" + node).toList(), values);
  }

  CountedTown with(Covariates other) {
    return new CountedTown(readings, other, horizon, threads, notes);
  }

  CountedTown with(int otherHorizon, int otherThreads) {
    return new CountedTown(readings, covariates, otherHorizon, otherThreads, notes);
  }

  Predictions forecast(Forecaster forecaster, int... origins) {
    return LookbackForecaster.forecast(forecaster, Lookback.of(this, origins), horizon).point();
  }

  int[] origins() {
    return IntStream.rangeClosed(TRAINING, STEPS - horizon).toArray();
  }

  /** The error of the default model at one step, over the chosen targets after training. */
  double error(int ahead, BiPredicate<Integer, Integer> chosen) {
    return error(forecast(MedianAr.DEFAULTS.fit(this), origins()), ahead, chosen);
  }

  /** As a share of the traffic, for forecasts from all the {@link #origins}. */
  double error(Predictions forecasts, int ahead, BiPredicate<Integer, Integer> chosen) {
    double errors = 0;
    double traffic = 0;
    for (int node = 0; node < NODES; node++) {
      for (int window = 0; window < forecasts.windows(); window++) {
        int step = TRAINING + window + ahead;
        if (chosen.test(node, step)) {
          errors += Math.abs(forecasts.get(node, window, ahead) - readings.value(0, node, step));
          traffic += readings.value(0, node, step);
        }
      }
    }
    return errors / traffic;
  }

  @Override
  public int trainingSteps() {
    return TRAINING;
  }

  @Override
  public int ownedNodes() {
    return NODES;
  }

  @Override
  public RoadGraph graph() {
    return RoadGraph.builder(NODES).build();
  }

  @Override
  public DailyProfile profile() {
    return DailyProfile.of(training());
  }

  @Override
  public Optional<Congestion> congestion() {
    return Optional.empty();
  }

  @Override
  public int window() {
    return 12;
  }

  @Override
  public long seed() {
    return 0;
  }

  @Override
  public int carry() {
    return 3;
  }

  @Override
  public Trainer trainer() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Compute compute() {
    return new Compute(threads, Compute.KernelKind.FUSED);
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }
}
