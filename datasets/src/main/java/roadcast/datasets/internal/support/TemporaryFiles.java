package roadcast.datasets.internal.support;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Names temporary files after the process that writes them, and removes those of killed ones.
 *
 * <p>Only a file's own host can tell that its process has ended. A file of another host counts as
 * abandoned if it has not changed for a while and its writer's lock on it has gone.
 */
public final class TemporaryFiles {
  /** After the target's name come the host, the process and a random number; or only the last. */
  private static final Pattern NAME =
      Pattern.compile("(?s)\\..*\\.(?:([0-9a-f]{12})-(\\d{1,10})-[0-9a-f]+|[0-9a-f]{16})\\.tmp");

  /** Leaves room for the additions within the usual limit of 255 bytes. */
  private static final int LONGEST_NAME = 50;

  private static final Duration QUIET = Duration.ofDays(1);
  private static final Duration QUIET_IF_HELD = Duration.ofMinutes(2);
  private static final String HOST = host();

  /** Listing a large folder for every file that is written to it would be slow. */
  private static final Set<Path> CLEARED = ConcurrentHashMap.newKeySet();

  private TemporaryFiles() {}

  /** Processes with the same result see one another under the same numbers. */
  private static String host() {
    String identity;
    try {
      identity =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readString(Path.of("/proc/sys/kernel/hostname"))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
              + System.getProperty("user.name");
    } catch (IOException unknown) {
      identity = UUID.randomUUID().toString();
    }
    return DigestUtils.sha256Hex(identity).substring(0, 12);
  }

  private static String prefix(String name) {
    int[] kept = name.codePoints().limit(LONGEST_NAME).toArray();
    return "."
        + new String(kept, 0, kept.length)
        + "."
        + HOST
        + "-"
        + ProcessHandle.current().pid()
        + "-";
  }

  /** A new name in a folder, under which a file is written before it gets its own. */
  static Path in(Path folder, String name) {
    clearOnce(folder);
    String random = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    return folder.resolve(prefix(name) + random + ".tmp");
  }

  /** Makes a private file among the system's temporary ones, which the caller deletes. */
  public static Path scratch() throws IOException {
    Path file = Files.createTempFile(prefix("roadcast"), ".tmp");
    clearOnce(requireNonNull(file.getParent()));
    return file;
  }

  /** Shows other hosts that a file is in use, until its channel is closed. */
  static void claim(FileChannel channel) {
    try {
      channel.tryLock();
    } catch (IOException noLocks) {
      // Other hosts then fail to lock it too, and leave it alone.
    }
  }

  private static void clearOnce(Path folder) {
    if (CLEARED.add(folder)) {
      clear(folder, false);
    }
  }

  /**
   * Removes what killed processes left in a run's folder. The caller holds its lock, so only a
   * stray worker can be at work there.
   */
  public static void clearHeld(Path folder) {
    clear(folder, true);
  }

  private static void clear(Path folder, boolean held) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".*.tmp")) {
      files.forEach(file -> removeIfAbandoned(file, held));
    } catch (IOException | DirectoryIteratorException e) {
      // Tidying is no reason to fail, and the write that follows meets any lasting fault itself.
    }
  }

  private static void removeIfAbandoned(Path file, boolean held) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    if (!name.matches() || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try {
      boolean abandoned;
      if (name.group(1) == null) {
        abandoned = held;
      } else if (name.group(1).equals(HOST)) {
        abandoned = ProcessHandle.of(Long.parseLong(name.group(2))).isEmpty();
      } else {
        Instant changed = Files.getLastModifiedTime(file).toInstant();
        abandoned =
            changed.plus(held ? QUIET_IF_HELD : QUIET).isBefore(Instant.now())
                && isUnclaimed(file, held);
      }
      if (abandoned) {
        Files.delete(file);
      }
    } catch (IOException e) {
      // It is gone already, or another user's.
    }
  }

  private static boolean isUnclaimed(Path file, boolean withoutLocks) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      try {
        return channel.tryLock() != null;
      } catch (OverlappingFileLockException inThisProcess) {
        return false;
      } catch (IOException noLocks) {
        return withoutLocks;
      }
    }
  }
}
