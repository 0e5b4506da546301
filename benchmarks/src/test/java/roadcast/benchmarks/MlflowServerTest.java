package roadcast.benchmarks;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;

/** Tracking against a real server. It skips itself where {@link LocalMlflow#find} finds none. */
class MlflowServerTest extends ComparisonTestBase {
  private static @Nullable LocalMlflow started;

  @BeforeAll
  static void start(@TempDir Path home) throws IOException, InterruptedException {
    Optional<Path> program = LocalMlflow.find();
    assumeTrue(program.isPresent(), "MLflow is not installed");
    started = new LocalMlflow(program.orElseThrow(), home);
    started.awaitReady();
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (started != null) {
      started.stop();
    }
  }

  private static LocalMlflow server() {
    return requireNonNull(started);
  }

  private static String tracking(String experiment) {
    return "tracking={mlflow: " + server().url() + ", experiment: " + experiment + "}";
  }

  private void trainUntil(int last, Experiment experiment) {
    Thread caller = Thread.currentThread();
    Listener impatient =
        new Listener() {
          @Override
          public void epoch(Listener.Epoch epoch) {
            if (epoch.epoch() == last) {
              caller.interrupt();
              throw new CancellationException();
            }
          }
        };
    assertThatThrownBy(() -> experiment.listener(impatient).train(out))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aTrainingIsOneRunHoweverOftenItResumes() throws IOException, InterruptedException {
    Experiment plain = on("model={type: mlp, units: [4]}", "training={epochs: 4, batch: 512}");
    Experiment tracked = plain.device("cpu").with(tracking("train"));
    trainUntil(1, plain.device("cpu"));
    trainUntil(2, tracked);
    LocalMlflow.Seen stopped = server().runs("train").get(0);
    assertThat(stopped.status()).isEqualTo("KILLED");
    assertThat(server().steps(stopped, "epoch/loss")).containsExactly(2);

    Run run = Report.train(tracked, out);
    tracked.train(out);

    assertThat(server().runs("train")).hasSize(1);
    LocalMlflow.Seen seen = server().runs("train").get(0);
    assertThat(seen.status()).isEqualTo("FINISHED");
    assertThat(seen.params()).containsEntry("model.units", "[4]").containsEntry("window", "6");
    assertThat(seen.metric("test_mae")).isEqualTo(run.test().orElseThrow().all().mae());
    assertThat(seen.metric("horizon/validation_mae"))
        .isEqualTo(run.validation().steps().get(1).mae());
    assertThat(server().steps(seen, "epoch/loss")).containsExactly(1, 2, 3, 4);
    assertThat(server().steps(seen, "test_mae")).containsExactly(0);
    assertThat(server().file(seen, "report.html"))
        .isEqualTo(Files.readString(out.resolve("report.html")));

    tracked.with("model.type=ar", "training=null").overwriting().train(out);
    assertThat(server().runs("train"))
        .map(each -> each.params().get("model.type"))
        .containsExactlyInAnyOrder("mlp", "ar");
    assertThat(warnings).noneMatch(warning -> warning.contains("MLflow"));
  }

  @Test
  void aBenchmarkHoldsItsRunsAndMarksThoseThatWereReplaced()
      throws IOException, InterruptedException {
    Path file = folder.resolve("odd.yaml");
    Files.writeString(file, "models: {\"it's (50%)\": {model: {type: last-value}}}");
    Experiment experiment = on("extends='" + file + "'", AR, tracking("benchmark"));
    Benchmark.run(experiment, out);
    Benchmark.Result result =
        Benchmark.run(experiment.with("models.ar.model.order=1").overwriting(), out);

    List<LocalMlflow.Seen> runs = server().runs("benchmark");
    assertThat(runs)
        .map(LocalMlflow.Seen::name)
        .containsExactly("ar, seed 0", "ar, seed 0 (replaced)", "it's (50%), seed 0", "out");
    LocalMlflow.Seen parent = runs.get(3);
    assertThat(runs).allMatch(run -> run.status().equals("FINISHED"));
    assertThat(runs.subList(0, 3)).allMatch(run -> run.parent().equals(parent.id()));
    assertThat(runs.get(0).params()).containsEntry("model.order", "1");
    assertThat(parent.metric("ar/test_mae")).isEqualTo(result.models().get(1).test().mae());
    assertThat(parent.tags().get("mlflow.note.content")).startsWith(result.answer());
    assertThat(server().file(parent, "results.csv"))
        .isEqualTo(Files.readString(out.resolve("results.csv")));
    assertThat(warnings).noneMatch(warning -> warning.contains("MLflow"));
  }

  @Test
  void aSweepThatGrowsAddsOnlyItsNewTrials() throws IOException, InterruptedException {
    Experiment experiment =
        on("model.type=ar", "sweep={method: grid, space: {window: [4, 9999, 5]}}");
    Sweep.run(experiment.with("sweep.trials=1"), out);
    Sweep.run(experiment.with("sweep.trials=2", tracking("sweep")), out);
    Sweep.Result result = Sweep.run(experiment.with(tracking("sweep")), out);

    List<LocalMlflow.Seen> runs = server().runs("sweep");
    assertThat(runs)
        .map(run -> run.name() + " " + run.status() + " " + run.params().get("window"))
        .containsExactly(
            "baseline FINISHED 6",
            "out FINISHED null",
            "trial 1 FINISHED 4",
            "trial 2 FAILED 9999",
            "trial 3 FINISHED 5");
    LocalMlflow.Seen parent = runs.get(1);
    assertThat(runs).filteredOn(run -> run.parent().equals(parent.id())).hasSize(4);
    assertThat(parent.metric("validation_mae")).isEqualTo(result.validation().all().mae());
    assertThat(server().file(parent, "best.yaml")).isEqualTo(Files.readString(result.best()));
    assertThat(warnings).noneMatch(warning -> warning.contains("MLflow"));
  }
}
