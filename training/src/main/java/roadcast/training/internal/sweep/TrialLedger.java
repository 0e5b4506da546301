package roadcast.training.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard;
import roadcast.training.Leaderboard.Status;
import roadcast.training.Listener;
import roadcast.training.internal.run.Stopwatch;
import roadcast.training.internal.settings.SweepSettings;

/** A sweep's trials and its clock. Each change goes to the folder, and then to the listener. */
final class TrialLedger {
  /** Among paused trials, one that got further ranks higher. */
  private static final Comparator<TrialRecord> RANK =
      Comparator.comparing(TrialRecord::status)
          .thenComparingInt(trial -> trial.status() == Status.PAUSED ? -trial.pauses().size() : 0)
          .thenComparingDouble(TrialRecord::score)
          .thenComparingInt(TrialRecord::number);

  private final SweepSettings settings;
  private final SweepFolder folder;
  private final @Nullable String unit;
  private final Listener listener;
  private final Stopwatch clock;
  private final List<TrialRecord> trials;

  TrialLedger(
      SweepSettings settings,
      SweepFolder folder,
      List<TrialRecord> trials,
      @Nullable String unit,
      Listener listener) {
    this.unit = unit;
    this.settings = settings;
    this.folder = folder;
    this.listener = listener;
    this.clock = folder.stopwatch(listener);
    this.trials = new ArrayList<>(trials);
  }

  /** In the order of their numbers. */
  synchronized List<TrialRecord> trials() {
    return List.copyOf(trials);
  }

  List<TrialRecord> ranked() {
    return trials().stream().sorted(RANK).toList();
  }

  Optional<TrialRecord> leader() {
    return trials().stream().filter(trial -> trial.status() == Status.COMPLETE).min(RANK);
  }

  double seconds() {
    return clock.seconds();
  }

  /** Adds a trial that waits to be run. */
  synchronized TrialRecord add(List<Double> point) {
    TrialRecord trial = TrialRecord.proposed(trials.size() + 1, point);
    folder.write(trial);
    trials.add(trial);
    return trial;
  }

  synchronized void replace(TrialRecord trial) {
    folder.write(trial);
    trials.set(trial.number() - 1, trial);
  }

  /** Records what a trial came to. */
  synchronized void settle(TrialRecord trial) {
    replace(trial);
    publish();
    String values =
        settings.space().texts(trial.point()).entrySet().stream()
            .map(entry -> entry.getKey() + "=" + entry.getValue())
            .collect(Collectors.joining(", "));
    announce("Trial " + trial.number() + " (" + values + ")", trial);
    show();
  }

  /** Tells the listener what a trial came to. */
  void announce(String name, TrialRecord trial) {
    if (trial.scored()) {
      listener.note(name + outcome(trial));
    } else {
      listener.warning(name + outcome(trial));
    }
  }

  private String outcome(TrialRecord trial) {
    if (!trial.scored()) {
      return " is recorded as " + Words.of(trial.status()) + ". " + trial.reason() + ".";
    }
    return String.format(
        Locale.ROOT,
        ": validation %s %s%s.",
        settings.section().objective(),
        Words.fixed(trial.score(), 3),
        trial.status() == Status.PAUSED
            ? ", paused after epoch " + trial.epochs()
            : leader().equals(Optional.of(trial)) ? ", the best so far" : "");
  }

  /** Saves the clock, and brings {@code trials.csv} and {@code best.yaml} up to date. */
  synchronized void publish() {
    clock.save();
    SweepFiles.writeTrials(folder.path(), settings.space(), ranked());
    leader().ifPresent(best -> SweepFiles.writeBest(folder.path(), settings, best));
  }

  /** A job has saved an epoch. */
  synchronized void progress() {
    clock.keep();
    show();
  }

  synchronized void show() {
    listener.standings(board());
  }

  Leaderboard board() {
    List<Leaderboard.Entry> entries =
        ranked().stream()
            .map(
                trial ->
                    new Leaderboard.Entry(
                        trial.number(),
                        trial.status(),
                        settings.space().texts(trial.point()),
                        trial.score(),
                        trial.epochs(),
                        trial.reason()))
            .toList();
    OptionalInt budget = settings.budget();
    return new Leaderboard(
        Words.of(settings.section().objective()),
        entries,
        budget.isPresent() ? Math.max(budget.getAsInt(), entries.size()) : null,
        entries.stream().mapToLong(Leaderboard.Entry::epochs).sum(),
        seconds(),
        unit);
  }
}
