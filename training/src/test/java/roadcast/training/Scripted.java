package roadcast.training;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Windows;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.Predictions;
import roadcast.models.TrainingSettings;

/**
 * A model that records where it is fitted, and misbehaves to order. It forecasts 100 times its own
 * nodes plus the nodes that it is shown, and for a halo no number at all.
 *
 * @param folder holds the journal, and each part's script under the name of its first node
 */
public record Scripted(String folder) implements ModelSpec {
  /** What an attempt does. */
  public enum Act {
    WORK,
    /** Waits until another attempt has begun. */
    MEET,
    THROW,
    OVERFLOW,
    DIE,
    REFUSE,
    FILL_THE_GPU,
    HANG
  }

  /** An attempt on the part that starts with this node, and its CUDA_VISIBLE_DEVICES. */
  public record Attempt(String node, long pid, String cards) {}

  /** Settings for three parts, of 1, 3 and 2 nodes, that start with the nodes 0, 1 and 4. */
  public List<String> settings() throws IOException {
    Path parts = Files.writeString(Path.of(folder, "parts.txt"), "0\n1\n1\n1\n2\n2\n");
    return Town.SMALL.settings(
        Path.of(folder),
        "model={type: test-scripted, folder: '" + folder + "'}",
        "partition={method: file, file: '" + parts + "'}");
  }

  /** Orders a part's attempts, from its first; the last act repeats. */
  public void script(String node, Act... acts) throws IOException {
    Files.write(Path.of(folder, node), Stream.of(acts).map(Act::name).toList());
  }

  public List<Attempt> journal() {
    return lines("journal").stream()
        .map(line -> line.split(" ", -1))
        .map(words -> new Attempt(words[0], Long.parseLong(words[1]), words[2]))
        .toList();
  }

  private List<String> lines(String name) {
    Path file = Path.of(folder, name);
    try {
      return Files.exists(file) ? Files.readAllLines(file) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Forecaster fit(FitContext context) {
    String node = context.readings().nodes().get(0);
    long earlier = journal().stream().filter(attempt -> attempt.node().equals(node)).count();
    String cards = System.getenv("CUDA_VISIBLE_DEVICES");
    try {
      Files.writeString(
          Path.of(folder, "journal"),
          node + " " + ProcessHandle.current().pid() + " " + cards + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> acts = lines(node);
    switch (acts.isEmpty()
        ? Act.WORK
        : Act.valueOf(acts.get((int) Math.min(earlier, acts.size() - 1)))) {
      case WORK -> {}
      case MEET -> Await.until(() -> journal().size() > 1);
      case THROW -> throw new IllegalStateException("as scripted");
      case OVERFLOW -> throw new StackOverflowError("as scripted");
      case DIE -> Runtime.getRuntime().halt(9);
      case REFUSE -> throw new BadInputException("model", "it is refused", "Script another act");
      case FILL_THE_GPU ->
          throw new IllegalStateException("Failed to allocate 4096 bytes from DEVICE [0] memory");
      case HANG -> Await.until(() -> false);
    }
    context.note("Fitted from node " + node + ".");
    return new Fitted(context.ownedNodes());
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return new Fitted(state.ints("owned")[0]);
  }

  /** So that it may be placed on a GPU. */
  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return Optional.of(TrainingSettings.DEFAULTS);
  }

  private record Fitted(int owned) implements Forecaster {
    @Override
    public int history() {
      return 1;
    }

    @Override
    public long parameters() {
      return 1;
    }

    @Override
    public void forecast(Windows windows, Predictions into) {
      for (int node = 0; node < into.nodes(); node++) {
        for (int window = 0; window < into.windows(); window++) {
          for (int step = 0; step < into.horizon(); step++) {
            into.set(node, window, step, node < owned ? 100f * owned + windows.nodes() : Float.NaN);
          }
        }
      }
    }

    @Override
    public void save(ModelState state) {
      state.putInts("owned", owned);
    }
  }

  /** Registers {@code test-scripted}. */
  public static final class Type implements ModelType {
    @Override
    public String name() {
      return "test-scripted";
    }

    @Override
    public ModelSpec defaults() {
      return new Scripted("");
    }
  }
}
