package roadcast.cli.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.ProgressEvent;

/** Shows progress on standard error: a line per epoch, and on a terminal one bar for all parts. */
public final class ProgressView implements EventSink, AutoCloseable {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final String LINE_UP = "\033[A";

  /** Hundreds of parts can each have the same thing to say. */
  private static final int MOST_PART_NOTES = 12;

  /** A network's defaults suit hundreds of nodes, and give a few nodes far fewer steps. */
  private static final int FEW_STEPS = 100;

  private final Console console;
  private boolean saidFewSteps;
  private int partNotes;
  private @Nullable FitProgress progress;
  private String download = "";
  private boolean drawn;

  /** The lines of a leader board that stand above the cursor's. */
  private int linesAbove;

  public ProgressView(Console console) {
    this.console = console;
  }

  @Override
  public synchronized void hear(ProgressEvent event) {
    boolean onPart = event instanceof ProgressEvent.Note note && note.onPart();
    if (!onPart || ++partNotes <= MOST_PART_NOTES) {
      event.deliver(this);
    } else if (partNotes == MOST_PART_NOTES + 1) {
      say("Further notes on subgraphs are in the run's provenance.json.");
    }
  }

  @Override
  public void note(String message) {
    say(message);
  }

  private synchronized void say(String message) {
    close();
    console.say(message);
  }

  @Override
  public void warning(String message) {
    say("Warning: " + message);
  }

  @Override
  public synchronized void fitting(List<Integer> nodesPerPart) {
    partNotes = 0;
    progress = new FitProgress(nodesPerPart, System::nanoTime);
  }

  @Override
  public synchronized void step(Step step) {
    long steps = (long) step.epochs() * step.batches();
    if (step.pretraining() == null && steps < FEW_STEPS && !saidFewSteps) {
      saidFewSteps = true;
      say(
          "This training has only "
              + Words.count(steps, "optimiser step")
              + ", in which a neural model learns little. Lower training.batch, or raise training.epochs.");
    }
    requireNonNull(progress).step(step);
    draw(progress);
  }

  private void draw(FitProgress shown) {
    if (console.columns() > 0) {
      draw(shown.render(console.columns() - 1));
    }
  }

  private void draw(String line) {
    drawn = true;
    console.err().print(CLEAR_LINE + line);
    console.err().flush();
  }

  @Override
  public synchronized void downloading(String file, long bytes, long total) {
    String line =
        file
            + ": "
            + TextTable.number(bytes / 1e6, 1)
            + (total > 0
                ? " of " + TextTable.number(total / 1e6, 1) + " MB (" + 100 * bytes / total + "%)"
                : " MB");
    if (console.columns() > 0 && !line.equals(download)) {
      download = line;
      draw(line.substring(0, Math.min(line.length(), console.columns() - 1)));
    } else if (console.columns() == 0 && bytes == total) {
      say(line);
    }
  }

  @Override
  public synchronized void epoch(Epoch epoch) {
    say(
        String.format(
            Locale.ROOT,
            "%s %d: loss %s, validation MAE %s, %.1f s",
            requireNonNull(progress).parts() > 1 ? "Subgraph " + epoch.part() + ", epoch" : "Epoch",
            epoch.epoch(),
            TextTable.number(epoch.loss(), 3),
            TextTable.quantity(epoch.validationMae(), 3),
            epoch.seconds()));
  }

  @Override
  public synchronized void fitted(int part) {
    requireNonNull(progress).finish(part);
    draw(progress);
  }

  @Override
  public synchronized void standings(Leaderboard board) {
    if (console.columns() > 0) {
      close();
      List<String> lines =
          LeaderboardText.live(board)
              .lines()
              .map(line -> line.substring(0, Math.min(line.length(), console.columns() - 1)))
              .toList();
      linesAbove = lines.size() - 1;
      draw(String.join("\n", lines));
    }
  }

  /** Takes the bar, or the leader board, off the screen. */
  @Override
  public synchronized void close() {
    if (drawn) {
      drawn = false;
      console.err().print(CLEAR_LINE + (LINE_UP + CLEAR_LINE).repeat(linesAbove));
      linesAbove = 0;
      console.err().flush();
    }
  }
}
