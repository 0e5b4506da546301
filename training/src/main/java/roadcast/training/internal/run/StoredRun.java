package roadcast.training.internal.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.covariates.CovariatePlan;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelState;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.settings.SettingsTree;

/**
 * A complete run, read whole through its manifest, with each file checked against its digest. What
 * happens to the folder afterwards does not affect it.
 */
public final class StoredRun {
  static final String MANIFEST = "run.json";
  static final Pattern FIT = Pattern.compile("fit-(\\d{1,9})");

  /**
   * The content of {@code run.json}. Writing it is what completes a run.
   *
   * @param fit the folder of the fit
   * @param files the SHA-256 of each file in that folder
   */
  record Manifest(int format, String fit, SortedMap<String, String> files) {
    Manifest {
      files = Collections.unmodifiableSortedMap(new TreeMap<>(files));
      if (!FIT.matcher(fit).matches()) {
        throw new IllegalArgumentException(fit);
      }
    }
  }

  private final FitFolder fit;
  private final Manifest manifest;
  private final Map<String, byte[]> files;
  private final FitPlan plan;

  private StoredRun(FitFolder fit, Manifest manifest, Map<String, byte[]> files) {
    this.fit = fit;
    this.manifest = manifest;
    this.files = files;
    this.plan = json(FitFolder.PLAN, FitPlan.class);
  }

  /** Reads a finished fit, and makes the manifest that would complete its run. */
  static StoredRun of(FitFolder fit) {
    Map<String, byte[]> files = new HashMap<>();
    SortedMap<String, String> digests = new TreeMap<>();
    List<String> names = new ArrayList<>(FitFolder.files(fit.layout(fit.plan())));
    Stream.of(FitFolder.COVARIATES, FitFolder.SERVICE, FitFolder.LINEAGE)
        .filter(name -> Files.exists(fit.path().resolve(name)))
        .forEach(names::add);
    for (String name : names) {
      byte[] bytes = Folders.read(fit.path().resolve(name));
      files.put(name, bytes);
      digests.put(name, ContentHash.of(bytes));
    }
    String name = String.valueOf(fit.path().getFileName());
    return new StoredRun(fit, new Manifest(FitPlan.FORMAT, name, digests), files);
  }

  /** Reads a run; should it be replaced meanwhile, reads the new one. */
  public static StoredRun open(Path run) {
    while (true) {
      Manifest manifest = manifest(run);
      try {
        FitFolder fit = new FitFolder(run.resolve(manifest.fit()));
        Map<String, byte[]> files = new HashMap<>();
        manifest
            .files()
            .forEach((name, digest) -> files.put(name, read(fit.path().resolve(name), digest)));
        return new StoredRun(fit, manifest, files);
      } catch (BadInputException e) {
        if (manifest(run).equals(manifest)) {
          throw e;
        }
      }
    }
  }

  /** Changes when a run's files do, and is cheap to ask for. It refuses what is no run. */
  public static String fingerprint(Path run) {
    Manifest manifest = manifest(run);
    return manifest
        + manifest.files().keySet().stream()
            .map(name -> run.resolve(manifest.fit()).resolve(name).toFile())
            .map(file -> " " + file.length() + " " + file.lastModified())
            .collect(Collectors.joining());
  }

  public static boolean isComplete(Path run) {
    return Files.exists(run.resolve(MANIFEST));
  }

  static Manifest manifest(Path run) {
    Path file = run.resolve(MANIFEST);
    if (!Files.exists(file)) {
      Require.that(Files.exists(run), run.toString(), "there is no such run", "Check the path");
      Require.that(
          Folders.numbered(run, FIT).isEmpty(),
          run.toString(),
          "its training has not finished, or its " + MANIFEST + " is lost",
          "Run the same train or update command again, which resumes it");
      throw new BadInputException(
          run.toString(),
          "it is not a run: it has no " + MANIFEST,
          "Give the folder that train wrote with --out");
    }
    return JsonFile.read(file, Manifest.class, FitPlan.FORMAT);
  }

  Manifest manifest() {
    return manifest;
  }

  public FitFolder fit() {
    return fit;
  }

  public FitPlan plan() {
    return plan;
  }

  /** The resolved settings, to which overrides can be added. */
  public SettingsTree settings() {
    String text = new String(bytes(FitFolder.CONFIG), StandardCharsets.UTF_8);
    SettingsTree written = SettingsTree.parse(text, fit.path().resolve(FitFolder.CONFIG));
    // An update's readings move with its folder.
    return files.containsKey(FitFolder.LINEAGE) ? written.withValues(fit.readings()) : written;
  }

  /** Empty unless the run is an update. */
  public Optional<Lineage> lineage() {
    return Optional.of(FitFolder.LINEAGE)
        .filter(files::containsKey)
        .map(name -> json(name, Lineage.class));
  }

  public CovariatePlan covariates() {
    return files.containsKey(FitFolder.COVARIATES)
        ? json(FitFolder.COVARIATES, CovariatePlan.class)
        : CovariatePlan.NONE;
  }

  public ServiceFacts serviceFacts() {
    int nodes = plan.nodes().size();
    return files.containsKey(FitFolder.SERVICE)
        ? ServiceFacts.of(state(FitFolder.SERVICE), nodes)
        : ServiceFacts.none(nodes);
  }

  public Metrics metrics() {
    return json(FitFolder.METRICS, Metrics.class);
  }

  /** Tells this fit from any other, as it covers all of its files. */
  public String digest() {
    return ContentHash.of(manifest.files().toString().getBytes(StandardCharsets.UTF_8));
  }

  public Provenance provenance() {
    return json(FitFolder.PROVENANCE, Provenance.class);
  }

  public PartReport report(int part) {
    return json(FitFolder.reportName(part), PartReport.class);
  }

  public FitLayout layout() {
    return FitLayout.of(state(FitFolder.LAYOUT), plan);
  }

  /** Those of the ranked target. */
  public Intervals intervals() {
    return intervals(0);
  }

  /** Those of each target. */
  public List<Intervals> allIntervals() {
    int targets = Math.max(1, metrics().targets().size());
    return IntStream.range(0, targets).mapToObj(this::intervals).toList();
  }

  private Intervals intervals(int target) {
    return Intervals.of(state(FitFolder.intervalsName(target)));
  }

  public ModelState model(int part) {
    return state(FitFolder.modelName(part));
  }

  private <T> T json(String name, Class<T> type) {
    return JsonFile.parse(bytes(name), fit.path().resolve(name), type);
  }

  private ModelState state(String name) {
    return StateFile.parse(bytes(name), fit.path().resolve(name));
  }

  byte[] bytes(String name) {
    byte[] bytes = files.get(name);
    if (bytes == null) {
      throw DamagedFile.in(fit.path().resolve(name), MANIFEST + " does not list this file");
    }
    return bytes;
  }

  private static byte[] read(Path file, String digest) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      if (!ContentHash.of(bytes).equals(digest)) {
        throw DamagedFile.in(file, "this file is not as " + MANIFEST + " records it");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw DamagedFile.in(file, "this file is missing");
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    }
  }
}
