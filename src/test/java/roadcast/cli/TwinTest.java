package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;
import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.fit.NetworkTraining;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.PartContext;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * Holds the networks against what their PyTorch twins made of exported weights; see twin-cases.sh.
 */
class TwinTest extends CommandTestBase {
  private static final Path CASES = Path.of("test/resources/roadcast/cli/twins");
  private static final double TOLERANCE = 1e-4;

  /** The windows whose error the twin took. */
  private static final int CHECKED = 3;

  @ParameterizedTest
  @ValueSource(strings = {"stgcn", "dcrnn", "stid", "graph-wavenet", "staeformer"})
  void theTwinHasTheSameForecastAndGradients(String model) throws IOException {
    Path yaml = CASES.resolve(model + ".yaml");
    Map<String, float[]> weights =
        SafetensorsFile.read(CASES.resolve(model + ".safetensors")).weights();
    Map<String, float[]> twin =
        SafetensorsFile.read(CASES.resolve(model + ".torch.safetensors")).floats();
    Settings settings = Settings.of(SettingsTree.read(yaml));
    PreparedData data = PreparedData.of(settings, ResourceRequest.DEFAULTS, Listener.SILENT);
    Readings readings = data.dataset().readings();
    int nodes = readings.nodes().size();
    float[] stored = weights.values().stream().reduce(ArrayUtils::addAll).orElseThrow();
    Trainer trainer =
        new Trainer() {
          @Override
          public TrainingSettings settings() {
            return settings.training();
          }

          @Override
          public void pretrain(String name, Trainable network, int epochs) {}

          @Override
          public void train(Trainable network) {
            network.setParameters(stored);
            int origins = data.split().trainingEnd() - settings.window() - settings.horizon() + 1;
            int each = network.examples() / origins;
            int[] batch = IntStream.range(0, CHECKED * each).toArray();
            double loss = network.gradient(0, batch, new SplittableRandom(0));
            assertThat(loss).isCloseTo(twin.get("loss")[0], within(TOLERANCE * loss));
            assertGradients(((NetworkTraining) network).gradientByLayer(), weights, twin);
            // Batch normalisation has moved its running moments.
            network.setParameters(stored);
          }
        };
    try (Compute compute = new Compute(1, Compute.KernelKind.FUSED)) {
      FitContext context =
          new PartContext(
              readings,
              Covariates.NONE,
              data.split().trainingEnd(),
              nodes,
              data.graph(),
              DailyProfile.of(data.training()),
              Optional.empty(),
              1,
              true,
              settings,
              0,
              Optional.of(trainer),
              compute,
              Listener.SILENT,
              Optional.empty());
      try (Forecaster forecaster = settings.model().spec().fit(context)) {
        Predictions next = new Predictions(nodes, 1, settings.horizon());
        forecaster.forecast(
            context.windows(new int[] {readings.steps()}, forecaster.history()), next);
        float[] expected = twin.get("forecast");
        for (int at = 0; at < nodes * settings.horizon(); at++) {
          assertThat(next.get(at / settings.horizon(), 0, at % settings.horizon()))
              .isCloseTo(expected[at], within((float) TOLERANCE));
        }
      }
    }
  }

  /** Each on its own scale, or on a hundredth of the largest's: some are 0 but for rounding. */
  private static void assertGradients(
      List<float[]> byLayer, Map<String, float[]> weights, Map<String, float[]> twin) {
    FloatBuffer ours = FloatBuffer.wrap(byLayer.stream().reduce(ArrayUtils::addAll).orElseThrow());
    double floor = largest(ours.array()) / 100;
    for (String name : weights.keySet()) {
      if (ours.hasRemaining()) {
        float[] own = new float[weights.get(name).length];
        ours.get(own);
        float scale = (float) Math.max(floor, largest(own));
        assertThat(own).as(name).containsExactly(twin.get(name), within((float) TOLERANCE * scale));
      } else {
        assertThat(name).containsPattern("batch-norm.(mean|variance)");
      }
    }
  }

  private static double largest(float[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(at -> Math.abs(values[at]))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"stgcn", "dcrnn", "stid", "graph-wavenet", "staeformer"})
  void anExportHasTheNamesAndShapesThatTheTwinLoaded(String model) throws IOException {
    run("train " + CASES.resolve(model + ".yaml") + " training.epochs=1 --threads 1 --out @run")
        .done();
    run("export @run --out @w.safetensors").done();
    SafetensorsFile now = SafetensorsFile.read(folder.resolve("w.safetensors"));
    SafetensorsFile then = SafetensorsFile.read(CASES.resolve(model + ".safetensors"));
    assertThat(now.floats().keySet()).containsExactlyElementsOf(then.floats().keySet());
    then.weights()
        .keySet()
        .forEach(name -> assertThat(now.header().get(name)).isEqualTo(then.header().get(name)));
    for (String key :
        List.of("roadcast_format", "nodes", "scaler", "window", "horizon", "interval_seconds")) {
      assertThat(now.about(key)).isEqualTo(then.about(key));
    }
  }
}
