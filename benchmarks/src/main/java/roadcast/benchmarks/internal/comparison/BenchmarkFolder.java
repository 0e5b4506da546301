package roadcast.benchmarks.internal.comparison;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.training.internal.pipeline.Fold;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.JsonFile;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.RunLock;

/** A benchmark's folder, under its lock. */
public final class BenchmarkFolder implements AutoCloseable {
  public static final String CSV = "results.csv";
  public static final String MARKDOWN = "results.md";
  public static final String LATEX = "results.tex";

  private static final String MARKER = "benchmark.json";
  private static final String RUNS = "runs";
  private static final int FORMAT = 1;

  /** Names that mean the same on every file system. */
  private static final Pattern PLAIN =
      Pattern.compile("(?!(con|prn|aux|nul|com\\d|lpt\\d)$)[a-z0-9][a-z0-9_-]{0,39}");

  private record Marker(int format, boolean synthetic) {}

  private final Path folder;
  private final RunLock lock;
  private final List<BenchmarkFolder> datasets = new ArrayList<>();

  public BenchmarkFolder(Path folder) {
    Folders.requireFolder(folder, "benchmark");
    if (marker(folder).isEmpty()) {
      Folders.requireWithout(
          folder,
          List.of(CSV, MARKDOWN, LATEX, RunFolder.REPORT),
          "it is not a benchmark, and one would replace its ");
    }
    this.folder = folder;
    this.lock = RunLock.take(folder, "another command is working in this folder");
  }

  private static Optional<Marker> marker(Path folder) {
    Path file = folder.resolve(MARKER);
    return Files.exists(file)
        ? Optional.of(JsonFile.read(file, Marker.class, FORMAT))
        : Optional.empty();
  }

  /** Whether a benchmark on real data has ever run in the folder. */
  public boolean holdsRealData() {
    return marker(folder).filter(marker -> !marker.synthetic()).isPresent();
  }

  /** Marks the folder as a benchmark's. */
  public void claim(boolean synthetic) {
    JsonFile.write(folder.resolve(MARKER), new Marker(FORMAT, synthetic && !holdsRealData()));
  }

  public Path path() {
    return folder;
  }

  Path run(String label, long seed, Fold fold) {
    return folder.resolve(RUNS).resolve(name(label)).resolve("seed-" + seed + fold.suffix());
  }

  /** One dataset's folder, which stays locked until this one is closed. */
  BenchmarkFolder lockDataset(String name) {
    BenchmarkFolder own = new BenchmarkFolder(folder.resolve(ofDataset(name)));
    datasets.add(own);
    return own;
  }

  /** The benchmark on one of several datasets, as seen from the folder of them all. */
  public static String ofDataset(String name) {
    return "datasets/" + name(name);
  }

  /** The label if it is plain; otherwise what is plain in it, and its digest after a plus sign. */
  private static String name(String label) {
    if (PLAIN.matcher(label).matches()) {
      return label;
    }
    String plain =
        label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    return plain.substring(0, Math.min(40, plain.length()))
        + "+"
        + ContentHash.of(label.getBytes(StandardCharsets.UTF_8)).substring(0, 12);
  }

  @Override
  public void close() {
    try (lock) {
      datasets.forEach(BenchmarkFolder::close);
    }
  }
}
