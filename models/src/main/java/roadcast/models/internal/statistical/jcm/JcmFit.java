package roadcast.models.internal.statistical.jcm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Congestion;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.FitContext;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.lookback.TargetContext;
import roadcast.models.internal.statistical.ar.DickeyFuller;
import roadcast.models.internal.statistical.ar.Regimes;
import roadcast.models.internal.statistical.ar.ThresholdAutoregression;
import roadcast.models.internal.statistical.linear.FitRemark;
import roadcast.models.internal.statistical.linear.TrainingSeries;

/** Fits a joint causal model to one part. */
final class JcmFit {
  /** Beyond this many nodes the dense transform takes most of the time. */
  private static final int LARGE_PART = 1000;

  private record Frequency(ThresholdAutoregression model, float peak) {}

  private final Jcm settings;
  private final FitContext context;
  private final TravelTimeIndex index;
  private final TrainingSeries series;
  private final int nodes;
  private final int history;

  JcmFit(String name, Jcm settings, FitContext context) {
    Congestion congestion = context.congestion().orElseGet(() -> otherwise(name, context));
    this.settings = settings;
    this.context = context;
    this.series = new TrainingSeries(context, settings);
    this.index = TravelTimeIndex.of(series.readings(), congestion);
    this.nodes = series.readings().nodes().size();
    this.history = settings.order() + (settings.differencing() == Differencing.NEVER ? 0 : 1);
  }

  /** {@code data.congestion} speaks only of a run's ranked target, so no other is refused. */
  private static Congestion otherwise(String name, FitContext context) {
    if (TargetContext.ranked(context)) {
      throw TravelTimeIndex.unknownCongestion(name);
    }
    context.note(
        "This target does not show congestion, so its high readings count as heavy traffic.");
    return Congestion.RISES;
  }

  /**
   * The steps to fit to. A frequency mixes all nodes, and complete rows can be rare, so these are
   * the steps with at least half as many readings as the best one has.
   */
  int[] targets() {
    int[] counts = new int[series.readings().steps()];
    List<Integer> silent = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      int[] observed = series.observed(node, 0);
      for (int step : observed) {
        counts[step]++;
      }
      if (observed.length == 0) {
        silent.add(node);
      }
    }
    if (!silent.isEmpty()) {
      int[] which = silent.stream().mapToInt(Integer::intValue).toArray();
      context.note(
          "At "
              + FitRemark.name(series.readings().nodes(), which)
              + ": no training readings, so the road network's profile stands in.");
    }
    int most = Arrays.stream(counts).reduce(1, Math::max);
    return IntStream.range(history, counts.length).filter(t -> 2 * counts[t] >= most).toArray();
  }

  /** The regime variable at each training step. */
  float[] summedIndex() {
    float[] sums = new float[series.readings().steps()];
    boolean congests = false;
    for (int node = 0; node < nodes; node++) {
      float[] values = series.filled(node);
      JcmForecaster.addIndex(index, node, values, sums);
      for (int step = 0; step < values.length && !congests; step++) {
        congests = index.isCongested(node, values[step]);
      }
    }
    if (!congests) {
      context.note(
          "The subgraph of "
              + part()
              + " never congests, so its regimes only divide flowing traffic.");
    }
    return sums;
  }

  JcmForecaster run(Regimes regimes) {
    if (nodes > LARGE_PART) {
      context.note(
          "The subgraph of "
              + part()
              + " is large: its time grows with the square of its size. partition.method=scsc"
              + " makes small subgraphs.");
    }
    GraphFourier fourier = GraphFourier.of(context.graph());
    float[][] deviations =
        IntStream.range(0, nodes).mapToObj(series::deviations).toArray(float[][]::new);
    List<Frequency> frequencies =
        Parallel.map(
            context.compute().threads(),
            nodes,
            frequency -> {
              float[] values = new float[series.readings().steps()];
              fourier.toFrequency(frequency, deviations, values);
              return new Frequency(fit(values, regimes), peak(values));
            });
    FitRemark.report(
        frequencies.stream().map(frequency -> frequency.model().remarks()).toList(),
        which -> "At " + which.length + " of " + nodes + " graph frequencies of " + part(),
        context::note);
    FrequencyModels models = FrequencyModels.empty(nodes, regimes.count(), history);
    for (int i = 0; i < nodes; i++) {
      models.set(i, frequencies.get(i).model(), frequencies.get(i).peak());
    }
    return new JcmForecaster(series.baseline(), index, fourier, models);
  }

  private ThresholdAutoregression fit(float[] values, Regimes regimes) {
    int order = settings.order();
    return switch (settings.differencing()) {
      case NEVER -> ThresholdAutoregression.fit(values, order, regimes);
      case ALWAYS -> ThresholdAutoregression.fitDifferences(values, order, regimes);
      case AUTO ->
          FitRemark.obstacle(values, regimes.steps(), order + 1).isPresent()
                  || DickeyFuller.isStationary(values, regimes.steps(), order)
              ? ThresholdAutoregression.fit(values, order, regimes)
              : ThresholdAutoregression.fitDifferences(values, order, regimes)
                  .with(FitRemark.DIFFERENCED);
    };
  }

  private static float peak(float[] values) {
    float peak = 0;
    for (float value : values) {
      peak = Math.max(peak, Math.abs(value));
    }
    return peak;
  }

  private String part() {
    return FitRemark.name(series.readings().nodes(), IntStream.range(0, nodes).toArray());
  }
}
