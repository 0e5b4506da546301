package roadcast.training.internal.pipeline;

import java.nio.FloatBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.read.StatedSize;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.ModelSpec;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.networks.Cnn;
import roadcast.models.internal.neural.networks.CnnLstm;
import roadcast.models.internal.neural.networks.Dbn;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.Gru;
import roadcast.models.internal.neural.networks.Lstm;
import roadcast.models.internal.neural.networks.Mlp;
import roadcast.models.internal.neural.networks.Stgcn;
import roadcast.models.internal.partition.WholeSpec;
import roadcast.training.Listener;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.jobs.PartContext;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.StepCount;

/**
 * Takes a network's fit as far as its first step, on a few stand-in steps of as many nodes as the
 * readings have. So one that is too large for the memory is refused before any reading is loaded.
 */
final class MemoryRehearsal {
  /** Fewer readings load in about the time that a rehearsal takes. */
  private static final long FEWEST_READINGS = 50_000_000;

  /** The networks whose sizes follow from that of the readings, whatever their values. */
  private static final Set<Class<? extends ModelSpec>> REHEARSED =
      Set.of(
          Mlp.class,
          Dbn.class,
          Cnn.class,
          Lstm.class,
          Gru.class,
          CnnLstm.class,
          Stgcn.class,
          Dcrnn.class);

  private static final Timeline HOURLY =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));

  private MemoryRehearsal() {}

  /** Throws what the fit would, for want of memory, on training readings of this size. */
  static void require(Settings settings, ReadingsSize training, ComputeSpec spec) {
    TrainingSettings trainer = settings.training();
    if (trainer == null
        || training.readings() < FEWEST_READINGS
        || !covers(settings)
        || StatedSize.isBeyondHeap(settings.data())) {
      return;
    }
    long batch = (long) settings.window() + settings.horizon() + trainer.batch();
    Readings readings = standIns(training, (int) Math.min(training.steps(), batch));
    try (Compute compute = spec.open()) {
      FitContext context =
          new PartContext(
              readings,
              Covariates.NONE,
              readings.steps(),
              training.nodes(),
              RoadGraph.builder(training.nodes()).build(),
              DailyProfile.of(readings),
              Optional.empty(),
              1,
              true,
              settings,
              settings.seed(),
              Optional.of(new IdleTrainer(trainer)),
              compute,
              new Listener() {},
              Optional.empty());
      settings.model().spec().fit(context).close();
    } catch (BadInputException e) {
      // Any other refusal may be of the stand-ins, and is left to the fit itself.
      if (RefusalKind.of(e) == RefusalKind.OUT_OF_MEMORY) {
        throw e;
      }
    }
  }

  /** The sizes of parts, and the steps in a length of time, are not known before the readings. */
  static boolean covers(Settings settings) {
    return REHEARSED.contains(settings.model().spec().getClass())
        && settings.partition().spec() instanceof WholeSpec
        && settings.windowLength() instanceof StepCount.Steps
        && settings.horizonLength() instanceof StepCount.Steps;
  }

  private static Readings standIns(ReadingsSize size, int steps) {
    FloatBuffer series = FloatBuffer.allocate(steps);
    IntStream.range(0, steps).forEach(step -> series.put(step, 1 + step % 2));
    FloatBuffer[][] all = new FloatBuffer[size.features()][size.nodes()];
    for (FloatBuffer[] feature : all) {
      Arrays.fill(feature, series);
    }
    return Readings.wrap(HOURLY, names(size.nodes()), names(size.features()), all);
  }

  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }
}
