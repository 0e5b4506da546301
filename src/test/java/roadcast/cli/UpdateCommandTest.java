package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.UpdateSummary;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

class UpdateCommandTest extends CommandTestBase {
  private static final int DAY = 12;
  private static final String STID = "model={type: stid, embedding: 2, blocks: 1}";
  private static final String FIT = " --device cpu --threads 1";

  @BeforeEach
  void writeTenDaysAndFiveMore() throws IOException {
    write("old.csv", speeds(0, 10, "abcd"));
    write("new.csv", speeds(10, 15, "abcd"));
    write("edges.csv", "from,to,weight\na,b,1\nb,c,1\nc,d,1\n");
  }

  /** Every two hours. From the tenth day on, the daily wave is twice as deep. */
  private static String speeds(int from, int to, String nodes) {
    StringBuilder table = new StringBuilder("time," + nodes.replaceAll("\\B", ",") + "\n");
    for (int step = from * DAY; step < to * DAY; step++) {
      table.append(MONDAY.plusHours(2L * step));
      for (int node : nodes.chars().toArray()) {
        double wave = (step < 10 * DAY ? 5 : 10) * Math.sin(step * Math.PI / 6);
        double noise = new SplittableRandom(1000L * step + node).nextDouble();
        table.append(',').append((float) (50 + node - 'a' + wave + noise));
      }
      table.append('\n');
    }
    return table.toString();
  }

  private Experiment on(String file, String... settings) {
    return Experiment.of(settings).values(folder.resolve(file)).device("cpu").workers(1).threads(1);
  }

  private void trainOld(String... settings) {
    on("old.csv", "window=3", "horizon=2", "split=[8d,2d,0]", "training.epochs=2")
        .with("graph.file=" + folder.resolve("edges.csv"))
        .with(settings)
        .train(folder.resolve("run"));
  }

  private Run update(String from, Experiment experiment, String to) {
    return experiment.update(folder.resolve(from), folder.resolve(to));
  }

  /** The MAE, on other threads than the fit's, which round differently. */
  private double evaluate(String arguments) {
    return run("evaluate --json " + arguments).json().at("/all/mae").asDouble();
  }

  private Map<String, float[]> weights(String run) throws IOException {
    Path file = folder.resolve(run + ".safetensors");
    Run.open(folder.resolve(run)).exportTo(file);
    return SafetensorsFile.read(file).weights();
  }

  @Test
  void theUpdateIsAnOrdinaryRunThatBeatsTheOldOne() throws IOException {
    trainOld(STID, "training.learning_rate=0.02");
    write("all.csv", speeds(0, 15, "abcd"));
    Map<Path, String> before = snapshot();

    JsonNode result = run("update @run --values @new.csv --out @new --json" + FIT).json();

    assertThat(snapshot()).containsAllEntriesOf(before);
    assertThat(result.get("warm_parts").asInt()).isEqualTo(1);
    assertThat(result.get("from").asText()).isEqualTo("2024-01-15T00:00");
    JsonNode errors = result.at("/targets/0");
    assertThat(errors.at("/after/all/mae").asDouble())
        .isLessThan(errors.at("/before/all/mae").asDouble());
    assertThat(evaluate("@run data.values=@all.csv --from 2024-01-15"))
        .isCloseTo(errors.at("/before/all/mae").asDouble(), within(1e-5));
    assertThat(update("run", on("all.csv"), "whole").test())
        .isEqualTo(Run.open(folder.resolve("new")).test());

    Files.move(folder.resolve("new"), folder.resolve("moved"));
    Files.delete(folder.resolve("old.csv"));
    assertThat(evaluate("@moved")).isCloseTo(errors.at("/after/all/mae").asDouble(), within(1e-5));
    assertThat(run("forecast @moved --values @new.csv").lines()).hasSize(1 + 4 * 2);
    run("train @moved/config.yaml data.values=@moved/fit-1/readings.arrow --out @moved --overwrite")
        .refused("would go with it");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        STID,
        "model={type: staeformer, embedding: 2, adaptive: 2, layers: 1, heads: 1, feed_forward: 2}"
      })
  void aNewNodeStartsFromItsNeighboursAndTheRestKeepTheirWeights(String model) throws IOException {
    trainOld(model, "training.epochs=1");
    write("new.csv", speeds(10, 15, "ebcd"));
    write("more.csv", "from,to,weight\nb,c,1\nc,d,1\ne,b,1\nd,e,1\n");
    Experiment still =
        on("new.csv", "training.learning_rate=1e-30", "graph.file=" + folder.resolve("more.csv"));

    UpdateSummary summary = update("run", still, "new").update().orElseThrow();

    assertThat(summary.added()).containsExactly("e");
    assertThat(summary.dropped()).containsExactly("a");
    assertThat(summary.targets().get(0).after().all().count())
        .isEqualTo(summary.targets().get(0).before().all().count())
        .isEqualTo(3 * 2 * (DAY - 1));
    Map<String, float[]> after = weights("new");
    Map<String, float[]> expected = weights("run");
    String byNode =
        expected.keySet().stream()
            .filter(name -> name.matches(".*\\.(table0|values)"))
            .findFirst()
            .orElseThrow();
    // A row has two values, and the nodes a, b, c, d become b, c, d, e.
    float[] was = expected.get(byNode);
    float[] moved = new float[was.length];
    for (int at = 0; at < was.length; at++) {
      moved[at] = at % 8 < 6 ? was[at + 2] : (was[at - 4] + was[at]) / 2;
    }
    assertThat(moved).isNotEqualTo(was);
    expected.put(byNode, moved);
    expected.forEach(
        (name, values) ->
            assertThat(after.get(name)).as(name).containsExactly(values, within(1e-9f)));
  }

  @Test
  void partsStayAndASilentNodeComesBack() throws IOException {
    write("parts.csv", "node,part,membership\na,0,1\nb,1,1\nc,1,1\nd,2,1\n");
    trainOld(
        "model={type: mlp, units: [2]}",
        "partition={method: file, file: " + folder.resolve("parts.csv") + "}");
    write("new.csv", speeds(10, 15, "bcd"));
    write("newer.csv", speeds(15, 20, "abcd"));
    write("more.csv", "from,to,weight\na,d,1\nb,c,1\n");

    UpdateSummary first = update("run", on("new.csv"), "new").update().orElseThrow();
    Outcome second = run("update @new --values @newer.csv graph.file=@more.csv --out @newer" + FIT);

    assertThat(first.warmParts()).isEqualTo(2);
    assertThat(second.done().out()).contains("Added 1 node ('a')", "1 subgraph", "fitted 1 anew");
    assertThat(second.err()).contains("Subgraph 1: This neural model's weights are tied");
    assertThat(read("newer/partition.csv")).endsWith("b,0,1\nc,0,1\nd,1,1\na,1,1\n");
  }

  @Test
  void aStatisticalModelIsFittedAnewOnWhatIsThere() throws IOException {
    trainOld("model.type=historical-average");
    write("all.csv", speeds(0, 15, "abcd"));
    Run anew =
        on("all.csv", "model.type=historical-average", "window=3", "horizon=2", "split=[13d,1d,1d]")
            .train(folder.resolve("anew"));

    // The run's own file has grown, and still holds its readings.
    write("old.csv", speeds(0, 12, "abcd"));
    assertThat(update("run", on("new.csv"), "new").test()).isEqualTo(anew.test());

    Files.delete(folder.resolve("old.csv"));
    assertThat(run("update @run --values @new.csv --out @alone" + FIT).done().err())
        .contains("no longer there", "60 steps", "cannot start warm");
  }

  @Test
  void aStoreThatDoesNotRecordItsColumnsStillTakesATableOfItsFeatures() throws IOException {
    String old = folder.resolve("old.csv").toString();
    SettingsTree files =
        SettingsTree.overrides(List.of("data.values.speed=" + old, "data.values.flow=" + old));
    Dataset both = DatasetLoader.load(Settings.data(files), GraphSettings.DEFAULTS).dataset();
    ArrowStore.write(both.withSource(SourceSettings.NONE), folder.resolve("old.arrow"));
    on("old.arrow", "model.type=last-value", "window=3", "horizon=2").train(folder.resolve("run"));
    write(
        "new.csv",
        speeds(10, 15, "a")
            .replaceAll("(?m),([0-9.]+)$", ",a,$1,7")
            .replace("time,a", "time,node,speed,flow"));

    update("run", on("new.csv"), "new");

    assertThat(StoredRun.open(folder.resolve("new")).plan().features())
        .containsExactly("speed", "flow");
  }

  @Test
  void anOutageDoesNotEmptyTheValidationPart() throws IOException {
    trainOld("model.type=last-value");
    write("new.csv", speeds(10, 16, "abcd").replaceAll("2024-01-15T.*\n", ""));

    Run updated = update("run", on("new.csv"), "new");

    // A whole day's readings, each the target of two forecasts but the very first.
    assertThat(updated.validation().all().count()).isEqualTo(4 * (2 * DAY - 1));
  }

  @Test
  void aStoppedUpdateResumes() throws IOException {
    trainOld(STID);
    Thread caller = Thread.currentThread();
    Listener stopping =
        new Listener() {
          @Override
          public void epoch(Listener.Epoch epoch) {
            caller.interrupt();
            while (!Thread.currentThread().isInterrupted()) {
              LockSupport.parkNanos(1_000_000);
            }
          }
        };
    assertThatThrownBy(() -> update("run", on("new.csv").listener(stopping), "new"))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    List<Integer> epochs = new CopyOnWriteArrayList<>();
    Listener counting =
        new Listener() {
          @Override
          public void epoch(Listener.Epoch epoch) {
            epochs.add(epoch.epoch());
          }
        };

    Run resumed = update("run", on("new.csv").listener(counting), "new");

    assertThat(epochs).containsExactly(2);
    assertThat(resumed.test()).isEqualTo(update("run", on("new.csv"), "whole").test());
  }

  @Test
  void badInputIsRefusedAndLeavesNothing() throws IOException {
    trainOld("model.type=last-value");
    write("early.csv", speeds(0, 9, "abcd"));
    write("other.csv", speeds(10, 15, "xy"));
    Map<Path, String> before = snapshot();

    for (String out : List.of("run", "run/next", "absent/../run")) {
      run("update @run --values @new.csv --overwrite --out @" + out).refused("the run");
    }
    run("update @run --out @new").refused("--values");
    run("update @run --values @early.csv --out @new").refused("0 steps after 2024-01-10T22:00");
    run("update @run --values @other.csv --out @new").refused("none of its nodes");
    run("update @run --values @new.csv horizon=3 --out @new").refused("horizon", "fixes");
    run("update @run --values @new.csv split=[5d,5d,5d] --out @new").refused("learned from");

    assertThat(snapshot()).isEqualTo(before);
  }
}
