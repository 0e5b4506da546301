package roadcast.training.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.internal.AtomicFiles;
import roadcast.datasets.internal.ReadFailure;

/** Listing and deleting. */
public final class Folders {
  private Folders() {}

  /** What a folder holds; nothing if it does not exist. */
  static List<Path> list(Path folder) {
    return collect(folder, 1).stream().filter(path -> !path.equals(folder)).toList();
  }

  /** A folder and all below it, parents first. Links are not followed, except the folder's own. */
  static List<Path> walk(Path folder) {
    return collect(folder, Integer.MAX_VALUE);
  }

  private static List<Path> collect(Path folder, int depth) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(folder.resolve("."), depth)) {
      return paths
          .map(path -> folder.resolve(folder.resolve(".").relativize(path)))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw ReadFailure.of(folder, e);
    }
  }

  /** The numbers, ascending, in the names that match a pattern whose first group is the number. */
  static List<Integer> numbered(Path folder, Pattern name) {
    return list(folder).stream()
        .map(path -> name.matcher(String.valueOf(path.getFileName())))
        .filter(Matcher::matches)
        .map(match -> Integer.valueOf(match.group(1)))
        .sorted()
        .toList();
  }

  /** Deletes a file, or a folder with all below it, if it exists. */
  public static void delete(Path path) {
    try {
      if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        list(path).forEach(Folders::delete);
      }
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw AtomicFiles.failure(path, e);
    }
  }
}
