package roadcast.cli.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import roadcast.training.Listener;

/**
 * How far all the parts of a fit are, each weighted by its nodes, and how long the rest will take.
 */
final class FitProgress {
  private final List<Integer> sizes;
  private final double allNodes;
  private final LongSupplier nanos;
  private final long start;

  /** The share of each part that is done. */
  private final double[] done;

  private final SortedMap<Integer, Listener.Step> running = new TreeMap<>();

  /** The share of the whole that was done by earlier attempts, and so says nothing of the speed. */
  private double resumed;

  private int finished;

  FitProgress(List<Integer> sizes, LongSupplier nanos) {
    this.sizes = sizes;
    this.allNodes = sizes.stream().mapToDouble(size -> size).sum();
    this.nanos = nanos;
    this.start = nanos.getAsLong();
    this.done = new double[sizes.size()];
  }

  int parts() {
    return sizes.size();
  }

  /** Pretraining is brief, and counts for nothing. */
  void step(Listener.Step step) {
    Listener.Step before = running.put(step.part(), step);
    if (step.pretraining() != null) {
      return;
    }
    if (before == null || before.pretraining() != null) {
      resumed += (step.epoch() - 1.0) / step.epochs() * sizes.get(step.part()) / allNodes;
    }
    done[step.part()] = (step.epoch() - 1 + (double) step.batch() / step.batches()) / step.epochs();
  }

  void finish(int part) {
    if (running.remove(part) == null) {
      resumed += sizes.get(part) / allNodes;
    }
    done[part] = 1;
    finished++;
  }

  private double share() {
    return IntStream.range(0, parts()).mapToDouble(part -> done[part] * sizes.get(part)).sum()
        / allNodes;
  }

  /** Empty until there is a speed to go by. */
  private Optional<Duration> timeLeft() {
    double gained = share() - resumed;
    return gained < 1e-6
        ? Optional.empty()
        : Optional.of(
            Duration.ofNanos((long) ((nanos.getAsLong() - start) * (1 - share()) / gained)));
  }

  /** One line of at most {@code width} characters. */
  String render(int width) {
    List<String> facts = new ArrayList<>();
    if (parts() > 1) {
      facts.add(finished + "/" + parts() + " subgraphs");
    }
    if (!running.isEmpty()) {
      Listener.Step first = running.values().iterator().next();
      if (first.pretraining() != null) {
        facts.add("pretraining " + first.pretraining());
      }
      if (parts() == 1) {
        facts.add("epoch " + first.epoch() + "/" + first.epochs());
      }
      facts.add(
          "loss "
              + TextTable.number(
                  running.values().stream()
                      .mapToDouble(Listener.Step::loss)
                      .average()
                      .orElseThrow(),
                  3));
      facts.add(
          TextTable.number(
                  running.values().stream().mapToDouble(Listener.Step::samplesPerSecond).sum(), 0)
              + " samples/s");
    }
    timeLeft()
        .ifPresent(
            left ->
                facts.add(
                    String.format(
                        Locale.ROOT, "%d:%02d left", left.toMinutes(), left.toSecondsPart())));
    String text =
        String.format(Locale.ROOT, " %3d%%  %s", (int) (100 * share()), String.join(", ", facts));
    int length = Math.max(4, Math.min(30, width - text.length() - 2));
    int filled = (int) (length * share());
    String line = "[" + "=".repeat(filled) + " ".repeat(length - filled) + "]" + text;
    return line.substring(0, Math.min(width, line.length()));
  }
}
