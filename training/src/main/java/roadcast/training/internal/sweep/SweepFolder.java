package roadcast.training.internal.sweep;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.training.Leaderboard.Status;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.JsonFile;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.RunLock;
import roadcast.training.internal.run.Stopwatch;

/** A sweep's folder, under its lock. It decides whether to resume, start or refuse. */
public final class SweepFolder implements AutoCloseable {
  public static final String CSV = "trials.csv";
  public static final String BEST = "best.yaml";

  private static final int FORMAT = 1;
  private static final String MARKER = "sweep.json";
  private static final String TRIALS = "trials";
  private static final String SHARED = "shared";
  private static final String SECONDS = "seconds.json";
  private static final List<String> CONTENTS =
      List.of(CSV, BEST, RunFolder.REPORT, SECONDS, SHARED, TRIALS);
  private static final List<Status> GIVEN_UP =
      List.of(Status.DIVERGED, Status.OUT_OF_MEMORY, Status.INVALID);

  /**
   * The content of {@code sweep.json}.
   *
   * @param plan what the sweep is of
   * @param clearing whether the files of a sweep that it replaces may still be there
   */
  private record Marker(int format, FitPlan plan, boolean clearing) {}

  private final Path folder;
  private final RunLock lock;

  SweepFolder(Path given) {
    Folders.requireFolder(given, "sweep");
    if (!Files.exists(given.resolve(MARKER))) {
      Folders.requireWithout(given, CONTENTS, "it is not a sweep, and one would replace its ");
    }
    this.folder = given.toAbsolutePath();
    this.lock = RunLock.take(given, "another command is working in this folder");
  }

  /** What a sweep in a folder writes or deletes. */
  static List<Path> contents(Path folder) {
    return Stream.concat(CONTENTS.stream(), Stream.of(MARKER)).map(folder::resolve).toList();
  }

  /**
   * The trials so far. Those of another sweep are refused. Overwriting discards them, and also
   * trials that all came to nothing, since the cause may lie outside the settings.
   */
  List<TrialRecord> open(FitPlan plan, boolean overwrite) {
    Path file = folder.resolve(MARKER);
    try {
      if (Files.exists(file)) {
        Marker marker = JsonFile.read(file, Marker.class, FORMAT);
        if (!marker.clearing()) {
          List<String> differences = marker.plan().differences(plan);
          Require.that(
              differences.isEmpty(),
              folder.toString(),
              "it holds another sweep: " + String.join("; ", differences),
              "Give another --out, or add --overwrite to replace it");
          List<TrialRecord> trials = trials();
          if (!overwrite
              || !trials.stream().map(TrialRecord::status).allMatch(GIVEN_UP::contains)) {
            return trials;
          }
        }
      }
    } catch (BadInputException e) {
      Interruption.check();
      if (!overwrite) {
        throw e;
      }
    }
    JsonFile.write(file, new Marker(FORMAT, plan, true));
    CONTENTS.stream().map(folder::resolve).forEach(Folders::delete);
    JsonFile.write(file, new Marker(FORMAT, plan, false));
    return List.of();
  }

  /** Trials are recorded in their order, so the first that is missing ends them. */
  private List<TrialRecord> trials() {
    List<TrialRecord> trials = new ArrayList<>();
    while (Files.exists(recordOf(trials.size() + 1))) {
      trials.add(JsonFile.read(recordOf(trials.size() + 1), TrialRecord.class));
    }
    Require.that(
        !Files.exists(recordOf(trials.size() + 2)),
        recordOf(trials.size() + 1).toString(),
        "it is missing, though later trials are recorded",
        "Restore it from a copy, or start again with --overwrite");
    return trials;
  }

  void write(TrialRecord trial) {
    JsonFile.write(recordOf(trial.number()), trial);
  }

  private Path recordOf(int trial) {
    return run(folder, trial).resolve("trial.json");
  }

  /** A trial's run, which is complete only if the trial has won. */
  public static Path run(Path sweep, int trial) {
    return sweep
        .resolve(TRIALS)
        .resolve(trial == BaselineTrial.NUMBER ? "baseline" : String.valueOf(trial));
  }

  Path path() {
    return folder;
  }

  Path shared() {
    return folder.resolve(SHARED);
  }

  Stopwatch stopwatch(Listener listener) {
    return new Stopwatch(folder.resolve(SECONDS), listener);
  }

  /** Whether the folder is at fault, as when its disk is full, and not the trial at hand. */
  boolean isAtFault(BadInputException failure) {
    String place = failure.place() + File.separator;
    return contents(folder).stream().anyMatch(own -> place.startsWith(own + File.separator));
  }

  @Override
  public void close() {
    lock.close();
  }
}
