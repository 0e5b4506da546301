package roadcast.training.internal.store;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.AtomicFiles;
import roadcast.datasets.internal.ContentHash;
import roadcast.datasets.internal.ReadFailure;
import roadcast.datasets.internal.Require;
import roadcast.training.internal.Interruption;

/**
 * A run that is being trained, under its lock. It decides whether to resume, start or refuse.
 *
 * <p>Each fit has a folder of its own, and the manifest names the complete one. So a run that is
 * being replaced stays usable until the manifest is, and a kill at any moment loses no finished
 * work.
 */
public final class RunFolder implements AutoCloseable {
  /** What {@link AtomicFiles} leaves behind when it is killed. */
  private static final Pattern TEMPORARY = Pattern.compile("\\.(.*)\\.[0-9a-f]{16}\\.tmp");

  private static final List<String> TOP_LEVEL =
      Stream.concat(FitFolder.SHOWN.stream(), Stream.of(StoredRun.MANIFEST)).toList();

  private final Path run;
  private final RunLock lock;

  private RunFolder(Path run) {
    this.run = run;
    this.lock = RunLock.take(run);
  }

  public static RunFolder lock(Path run) {
    Require.that(
        !Files.exists(run) || Files.isDirectory(run),
        run.toString(),
        "it is a file",
        "Give a folder for the run");
    boolean ours =
        Files.exists(run.resolve(RunLock.NAME)) || Files.exists(run.resolve(StoredRun.MANIFEST));
    for (Path entry : ours ? List.<Path>of() : Folders.list(run)) {
      String name = String.valueOf(entry.getFileName());
      boolean fit = StoredRun.FIT.matcher(name).matches();
      Require.that(
          !TOP_LEVEL.contains(name) && (!fit || Files.exists(entry.resolve(FitFolder.PLAN))),
          run.toString(),
          "it is not a run, and training would replace its " + name,
          "Give a new or empty folder");
    }
    return new RunFolder(run);
  }

  /**
   * The fit to work on; empty if the run is complete under this plan, and is not to be replaced.
   */
  public Optional<FitFolder> open(Plan plan, boolean overwrite) {
    boolean complete = Files.exists(run.resolve(StoredRun.MANIFEST));
    int current = complete ? currentNumber(overwrite) : 0;
    int newest = Folders.numbered(run, StoredRun.FIT).stream().reduce(current, Math::max);
    FitFolder pending = fit(newest);
    boolean begun = newest > current && Files.exists(pending.path().resolve(FitFolder.PLAN));
    if (begun && resumes(pending, plan, overwrite)) {
      Folders.walk(pending.path()).stream().filter(RunFolder::isTemporary).forEach(Folders::delete);
      return Optional.of(pending);
    }
    if (!overwrite && complete) {
      StoredRun stored = StoredRun.open(run);
      refuseIfDifferent(stored.plan(), plan);
      stored.verify();
      show(stored);
      return Optional.empty();
    }
    if (!overwrite && begun) {
      refuseIfDifferent(pending.plan(), plan);
    }
    if (newest > current) {
      remove(pending);
    }
    FitFolder fresh = fit(newest > current ? newest : newest + 1);
    JsonFile.write(fresh.path().resolve(FitFolder.PLAN), plan);
    return Optional.of(fresh);
  }

  /** Under a manifest that cannot be read, no fit can be trusted to be unfinished. */
  private int currentNumber(boolean overwrite) {
    try {
      return Integer.parseInt(StoredRun.manifest(run).fit().substring("fit-".length()));
    } catch (BadInputException e) {
      if (!overwrite) {
        throw e;
      }
      return Folders.numbered(run, StoredRun.FIT).stream().reduce(0, Math::max);
    }
  }

  private static boolean resumes(FitFolder pending, Plan plan, boolean overwrite) {
    try {
      Plan begun = pending.plan();
      if (pending.hasLayout()) {
        pending.layout(begun);
      }
      return begun.differences(plan).isEmpty();
    } catch (BadInputException e) {
      Interruption.check();
      if (!overwrite) {
        throw e;
      }
      return false;
    }
  }

  private void refuseIfDifferent(Plan stored, Plan wanted) {
    List<String> differences = stored.differences(wanted);
    Require.that(
        differences.isEmpty(),
        run.toString(),
        "it holds another run: " + String.join("; ", differences),
        "Give another --out, or add --overwrite to replace it");
  }

  /** Drops a fit that was refused before it had any work to keep, so that it blocks no other. */
  public void abandonIfEmpty(FitFolder fit) {
    boolean worked =
        Folders.walk(fit.path()).stream()
            .map(Path::toString)
            .anyMatch(name -> name.endsWith(".checkpoint") || name.endsWith(".model"));
    if (!worked) {
      remove(fit);
    }
  }

  /** Makes a finished fit the run's, and removes what it replaces. */
  public void commit(FitFolder fit) {
    SortedMap<String, String> digests = new TreeMap<>();
    for (Path file : Folders.walk(fit.path())) {
      if (Files.isRegularFile(file) && !file.startsWith(fit.work()) && !isTemporary(file)) {
        try {
          String name = fit.path().relativize(file).toString().replace(File.separatorChar, '/');
          digests.put(name, ContentHash.of(Files.readAllBytes(file)));
        } catch (IOException e) {
          throw ReadFailure.of(file, e);
        }
      }
    }
    String name = String.valueOf(fit.path().getFileName());
    JsonFile.write(
        run.resolve(StoredRun.MANIFEST), new StoredRun.Manifest(Plan.FORMAT, name, digests));
    show(StoredRun.open(run));
  }

  /** What follows the manifest. It is safe to repeat, should a kill have cut it short. */
  private void show(StoredRun stored) {
    for (String name : FitFolder.SHOWN) {
      String text = new String(stored.bytes(name), StandardCharsets.UTF_8);
      AtomicFiles.writeText(run.resolve(name), out -> out.write(text));
    }
    Folders.delete(stored.fit().work());
    Folders.numbered(run, StoredRun.FIT).stream()
        .map(this::fit)
        .takeWhile(older -> !older.equals(stored.fit()))
        .forEach(RunFolder::remove);
    for (Path entry : Folders.list(run)) {
      Matcher temporary = TEMPORARY.matcher(String.valueOf(entry.getFileName()));
      if (temporary.matches() && TOP_LEVEL.contains(temporary.group(1))) {
        Folders.delete(entry);
      }
    }
  }

  /** The plan goes first, so that a half-removed fit is never resumed. */
  private static void remove(FitFolder fit) {
    Folders.delete(fit.path().resolve(FitFolder.PLAN));
    Folders.delete(fit.path());
  }

  private static boolean isTemporary(Path file) {
    return TEMPORARY.matcher(String.valueOf(file.getFileName())).matches();
  }

  private FitFolder fit(int number) {
    return new FitFolder(run.resolve("fit-" + number));
  }

  @Override
  public void close() {
    lock.close();
  }
}
