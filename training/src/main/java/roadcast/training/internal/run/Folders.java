package roadcast.training.internal.run;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;

/** Listing, reading and deleting. */
public final class Folders {
  private static final Pattern NFS_NAME = Pattern.compile("\\.nfs\\p{XDigit}+");

  private Folders() {}

  /** What a folder holds; nothing if it does not exist. */
  public static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (IOException e) {
      throw ReadFailure.of(folder, e);
    }
  }

  /** Refuses a file where a command is to write the folder of its {@code result}. */
  public static void requireFolder(Path folder, String result) {
    Require.that(
        !Files.exists(folder) || Files.isDirectory(folder),
        folder.toString(),
        "it is a file",
        "Give a folder for the " + result);
  }

  /**
   * Refuses a folder that holds a file of one of the names. That name is appended to the problem.
   */
  public static void requireWithout(Path folder, List<String> names, String problem) {
    for (String name : names) {
      Require.that(
          !Files.exists(folder.resolve(name)),
          folder.toString(),
          problem + name,
          "Give a new or empty folder");
    }
  }

  public static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    }
  }

  /** All below a folder, parents first. Links within it are not followed. */
  static List<Path> walk(Path folder) {
    List<Path> paths = new ArrayList<>();
    for (Path entry : list(folder)) {
      paths.add(entry);
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        paths.addAll(walk(entry));
      }
    }
    return paths;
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

  /** Gives a file that is never changed in place a second name, or a copy where links fail. */
  static void share(Path file, Path name) {
    delete(name);
    try {
      Files.createDirectories(name.toAbsolutePath().getParent());
      Files.createLink(name, file);
    } catch (IOException | UnsupportedOperationException e) {
      AtomicFiles.write(name, channel -> Files.copy(file, Channels.newOutputStream(channel)));
    }
  }

  /** Deletes a folder, unless something is in it. */
  static void deleteIfEmpty(Path folder) {
    try {
      Files.deleteIfExists(folder);
    } catch (DirectoryNotEmptyException e) {
      // It is in use, and stays.
    } catch (IOException e) {
      throw AtomicFiles.failure(folder, e);
    }
  }

  /**
   * Deletes a file, or a folder with all below it, if it exists. NFS keeps a deleted file that is
   * still open or mapped under a hidden name until its process ends, and so its folders stay too.
   */
  public static void delete(Path path) {
    try {
      if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        list(path).forEach(Folders::delete);
      }
      Files.deleteIfExists(path);
    } catch (IOException e) {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !isKeptByNfs(path)) {
        throw AtomicFiles.failure(path, e);
      }
    }
  }

  private static boolean isKeptByNfs(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      return list(path).stream().anyMatch(Folders::isKeptByNfs);
    }
    return NFS_NAME.matcher(String.valueOf(path.getFileName())).matches();
  }
}
