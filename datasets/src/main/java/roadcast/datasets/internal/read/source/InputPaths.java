package roadcast.datasets.internal.read.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.NaturalOrder;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * The files that a folder or a glob stands for.
 *
 * @param paths relative to the base, in order, with slashes
 */
public record InputPaths(Path base, List<String> paths) {
  private static final int MOST_FILES = 100_000;
  private static final int DEEPEST = 8;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /** What systems and programs leave beside data, which goes without saying. */
  private static final Pattern HIDDEN =
      Pattern.compile("(^|/)(\\.|~\\$|__MACOSX/|_SUCCESS|_(common_)?metadata)");

  /** Formats that are refused by name are among them, so that none is passed over. */
  private static final Pattern DATA =
      Pattern.compile(
          "(?i)\\.(csv|tsv|tab|txt|dat|dyna|grid|od|gridod|xls[xmb]?|ods|parquet|pq|arrows?|feather|ipc"
              + "|npy|npz|h5|hdf5?|gz|zip|bz2|xz|zst|7z|rar|tar|tgz)$");

  /** What exports come with: notes, and NPMRDS's and PeMS's lists of places. */
  private static final Pattern COMPANION =
      Pattern.compile(
          "(?i)(^|/)((readme|contents|licen[cs]e|tmc_identification)[^/]*|d\\d\\d_text_meta_[^/]*)$");

  /** Whether a path is there, or is a glob that matches something. */
  public static boolean exist(Path values) {
    return Files.exists(values) || (isGlob(values) && !matching(values).paths().isEmpty());
  }

  public static boolean areSeveral(Path values) {
    return Files.isDirectory(values) || isGlob(values);
  }

  private static boolean isGlob(Path values) {
    return !Files.exists(values) && WILDCARD.matcher(values.toString()).find();
  }

  /** The files of a folder or a glob, of which there must be some. */
  public static InputPaths of(Path values) {
    boolean folder = Files.isDirectory(values);
    InputPaths found = folder ? walk(values, Integer.MAX_VALUE, path -> true) : matching(values);
    Require.that(
        !found.paths().isEmpty(),
        values.toString(),
        folder ? "it is an empty folder" : "there is no such file, and none matches it",
        "Check the path");
    return found;
  }

  /**
   * These less what some other files, folders or globs stand for. One that would leave nothing is
   * passed over, as the same tables may hold both readings and covariates.
   */
  public InputPaths without(List<Path> others, String name, ReadNotes notes) {
    List<String> left = paths;
    for (Path other : others.stream().filter(InputPaths::exist).toList()) {
      Set<Path> files = new HashSet<>();
      if (areSeveral(other)) {
        InputPaths found =
            isGlob(other) ? matching(other) : walk(other, Integer.MAX_VALUE, path -> true);
        found.paths().forEach(path -> files.add(real(found.base().resolve(path))));
      } else {
        files.add(real(other));
      }
      List<String> rest =
          left.stream().filter(path -> !files.contains(real(base.resolve(path)))).toList();
      left = rest.isEmpty() ? left : rest;
    }
    if (left.size() < paths.size()) {
      Set<String> kept = Set.copyOf(left);
      notes.tell(
          name,
          "left out as covariates, or by data.ignore: "
              + Words.some(paths.stream().filter(path -> !kept.contains(path)).toList()));
    }
    return new InputPaths(base, left);
  }

  private static Path real(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      // Whatever reads a broken link says what is wrong with it.
      return file;
    }
  }

  /** Those of a folder's or an archive's files that may hold readings. It lists the others. */
  public static List<String> worthReading(List<String> paths, String name, ReadNotes notes) {
    List<String> visible =
        NaturalOrder.sorted(paths.stream().filter(path -> !HIDDEN.matcher(path).find()).toList());
    Predicate<String> data = path -> DATA.matcher(path).find() && !COMPANION.matcher(path).find();
    List<String> worth = visible.size() == 1 ? visible : visible.stream().filter(data).toList();
    Require.that(
        !worth.isEmpty(),
        name,
        "this folder or archive holds no table"
            + (visible.isEmpty() ? "" : ", only " + Words.some(visible)),
        "Give a file, or a glob that matches the files");
    if (worth.size() < visible.size()) {
      notes.tell(
          name, "left out by name: " + Words.some(visible.stream().filter(data.negate()).toList()));
    }
    return worth;
  }

  /** A file's path without the extensions of data. */
  public static String stem(String path) {
    return DATA.matcher(DATA.matcher(path).replaceFirst("")).replaceFirst("");
  }

  private static InputPaths matching(Path glob) {
    // A folder that is there is no pattern, whatever brackets its name has.
    Path base = glob.getParent();
    while (base != null && !Files.isDirectory(base)) {
      base = base.getParent();
    }
    Path pattern = base == null ? glob : glob.subpath(base.getNameCount(), glob.getNameCount());
    String text = pattern.toString();
    PathMatcher matcher;
    try {
      // As in a shell, **/ also stands for no folder at all.
      matcher = glob.getFileSystem().getPathMatcher("glob:" + text.replace("**/", "{**/,}"));
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          glob.toString(),
          "there is no such file, and it is no valid glob",
          "Check its brackets",
          e);
    }
    return walk(
        base == null ? Path.of("") : base,
        text.contains("**") ? Integer.MAX_VALUE : pattern.getNameCount(),
        matcher::matches);
  }

  private static InputPaths walk(Path base, int depth, Predicate<Path> wanted) {
    try (Stream<Path> all = Files.walk(base, depth, FileVisitOption.FOLLOW_LINKS)) {
      List<String> paths =
          all.filter(path -> !Files.isDirectory(path))
              .map(base::relativize)
              .filter(wanted)
              .map(path -> path.toString().replace(path.getFileSystem().getSeparator(), "/"))
              .filter(path -> !HIDDEN.matcher(path).find())
              .limit(MOST_FILES + 1)
              .toList();
      Require.that(
          paths.size() <= MOST_FILES,
          base.toString(),
          "it holds over the limit of " + Words.count(MOST_FILES, "file"),
          "Give a glob that matches fewer");
      for (String path : paths) {
        Require.that(
            path.chars().filter(sign -> sign == '/').count() < DEEPEST,
            base.resolve(path).toString(),
            "it lies over the limit of " + DEEPEST + " levels deep",
            "Give a folder nearer to the files");
      }
      return new InputPaths(base, NaturalOrder.sorted(paths));
    } catch (IOException e) {
      throw ReadFailure.of(base, e);
    } catch (UncheckedIOException e) {
      throw new BadInputException(
          base.toString(),
          "a part of it cannot be listed: " + e.getMessage(),
          "Check its links and permissions",
          e);
    }
  }
}
