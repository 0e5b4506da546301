package roadcast.training.internal.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TemporaryFiles;
import roadcast.training.internal.Interruption;

/**
 * A run that is being trained, under its lock. It decides whether to resume, start or refuse.
 *
 * <p>Each fit has a folder of its own, and the manifest names the complete one. So a run that is
 * being replaced stays usable until the manifest is, and a kill at any moment loses no finished
 * work.
 */
public final class RunFolder implements AutoCloseable {
  /** The page about the complete fit. It is no part of the fit, and goes when that is replaced. */
  public static final String REPORT = "report.html";

  private static final List<String> TOP_LEVEL =
      Stream.concat(FitFolder.SHOWN.stream(), Stream.of(StoredRun.MANIFEST, REPORT)).toList();

  private final Path run;
  private final boolean made;
  private final RunLock lock;
  private @Nullable StoredRun shown;

  private RunFolder(Path run) {
    this.run = run;
    this.made = !Files.exists(run);
    this.lock = RunLock.take(run, "another command is training this run");
  }

  public static RunFolder lock(Path run) {
    Folders.requireFolder(run, "run");
    List<Path> entries = Folders.list(run);
    List<Path> fits = entries.stream().filter(RunFolder::isFit).toList();
    // Only a fit that has been scored accounts for files at the top level.
    boolean scored = fits.stream().anyMatch(fit -> Files.exists(fit.resolve(FitFolder.METRICS)));
    boolean locked = Files.exists(run.resolve(RunLock.NAME));
    boolean complete = Files.exists(run.resolve(StoredRun.MANIFEST)) && (locked || !fits.isEmpty());
    for (Path entry : complete ? List.<Path>of() : entries) {
      String name = String.valueOf(entry.getFileName());
      Require.that(
          isFit(entry)
              ? locked || Files.exists(entry.resolve(FitFolder.PLAN))
              : scored || !TOP_LEVEL.contains(name),
          run.toString(),
          "it is not a run, and training would replace its " + name,
          "Give a new or empty folder");
    }
    return new RunFolder(run);
  }

  /** Refuses readings that lie in one of a run's fits, which a new fit there would remove. */
  public static void requireNotWithin(Path run, List<Path> readings) {
    for (Path fit : Folders.list(run).stream().filter(RunFolder::isFit).toList()) {
      for (Path file : readings.stream().filter(Files::isRegularFile).toList()) {
        try {
          Require.that(
              !file.toRealPath().startsWith(fit.toRealPath()),
              file.toString(),
              "it belongs to the run that would be replaced, and would go with it",
              "Give another --out, or copy the file elsewhere");
        } catch (IOException e) {
          throw ReadFailure.of(file, e);
        }
      }
    }
  }

  /**
   * The fit to work on; empty if the run is complete under this plan, and is not to be replaced.
   */
  public Optional<FitFolder> open(FitPlan plan, boolean overwrite) {
    boolean complete = StoredRun.isComplete(run);
    if (complete && !overwrite) {
      StoredRun stored = StoredRun.open(run);
      refuseIfDifferent(stored.plan(), plan);
      show(stored);
      return Optional.empty();
    }
    int current = complete ? currentNumber() : 0;
    int newest = Folders.numbered(run, StoredRun.FIT).stream().reduce(current, Math::max);
    FitFolder pending = fit(newest);
    boolean begun = newest > current && Files.exists(pending.path().resolve(FitFolder.PLAN));
    if (begun && resumes(pending, plan, overwrite)) {
      clearTemporaries(pending);
      return Optional.of(pending);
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
  private int currentNumber() {
    try {
      return Integer.parseInt(StoredRun.manifest(run).fit().substring("fit-".length()));
    } catch (BadInputException e) {
      Interruption.check();
      return Folders.numbered(run, StoredRun.FIT).stream().reduce(0, Math::max);
    }
  }

  private static boolean resumes(FitFolder pending, FitPlan plan, boolean overwrite) {
    try {
      FitPlan begun = pending.plan();
      if (pending.hasLayout()) {
        pending.layout(begun);
        pending.partitionRemarks();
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

  /** Why only overwriting would train this plan in a folder, in words. It changes nothing. */
  public static List<String> differences(Path run, FitPlan plan) {
    try {
      if (StoredRun.isComplete(run)) {
        return StoredRun.open(run).plan().differences(plan);
      }
      return Folders.numbered(run, StoredRun.FIT).stream()
          .reduce(Math::max)
          .map(newest -> run.resolve("fit-" + newest).resolve(FitFolder.PLAN))
          .filter(Files::exists)
          .map(begun -> FitPlan.read(begun).differences(plan))
          .orElse(List.of());
    } catch (BadInputException e) {
      Interruption.check();
      return List.of(e.place() + " cannot be used (" + e.problem() + ")");
    }
  }

  /** The fit that was begun last in a run that has one. */
  public static FitFolder newestFit(Path run) {
    int newest = Folders.numbered(run, StoredRun.FIT).stream().reduce(1, Math::max);
    return new FitFolder(run.resolve("fit-" + newest));
  }

  private void refuseIfDifferent(FitPlan stored, FitPlan wanted) {
    List<String> differences = stored.differences(wanted);
    Require.that(
        differences.isEmpty(),
        run.toString(),
        "it holds another run: " + String.join("; ", differences),
        "Give another --out, or add --overwrite to replace it"
            + (stored.differences(stored.withSettings(wanted.settings())).isEmpty()
                ? ". If the files are as they were, an earlier release may have misread them (docs/reference/formats.md)"
                : ""));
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
    StoredRun finished = StoredRun.of(fit);
    if (Files.isRegularFile(run.resolve(REPORT))) {
      Folders.delete(run.resolve(REPORT));
    }
    JsonFile.write(run.resolve(StoredRun.MANIFEST), finished.manifest());
    show(finished);
  }

  /** The run, once {@link #open} has found it complete or {@link #commit} has made it so. */
  public StoredRun stored() {
    return Objects.requireNonNull(shown);
  }

  /** What follows the manifest. It is safe to repeat, should a kill have cut it short. */
  private void show(StoredRun stored) {
    shown = stored;
    for (String name : FitFolder.SHOWN) {
      byte[] bytes = stored.bytes(name);
      Path copy = run.resolve(name);
      if (!Files.exists(copy) || !Arrays.equals(Folders.read(copy), bytes)) {
        AtomicFiles.writeText(copy, out -> out.write(new String(bytes, StandardCharsets.UTF_8)));
      }
    }
    Folders.delete(stored.fit().work());
    Folders.numbered(run, StoredRun.FIT).stream()
        .map(this::fit)
        .takeWhile(older -> !older.equals(stored.fit()))
        .forEach(RunFolder::remove);
    clearTemporaries(stored.fit());
  }

  private void clearTemporaries(FitFolder fit) {
    Stream.concat(Stream.of(run, fit.path()), Folders.walk(fit.path()).stream())
        .filter(path -> path.equals(run) || Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
        .forEach(TemporaryFiles::clearHeld);
  }

  /** The plan goes first, so that a half-removed fit is never resumed. */
  private static void remove(FitFolder fit) {
    Folders.delete(fit.path().resolve(FitFolder.PLAN));
    Folders.delete(fit.path());
  }

  private static boolean isFit(Path entry) {
    return StoredRun.FIT.matcher(String.valueOf(entry.getFileName())).matches();
  }

  private FitFolder fit(int number) {
    return new FitFolder(run.resolve("fit-" + number));
  }

  /**
   * Where no fit came of it, nothing is left: neither the lock nor a folder that was made for it.
   */
  @Override
  public void close() {
    try (lock) {
      if (Folders.numbered(run, StoredRun.FIT).isEmpty()) {
        lock.remove();
      }
    }
    if (made) {
      Folders.deleteIfEmpty(run);
    }
  }
}
