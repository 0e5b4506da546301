package roadcast.datasets.internal.support;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.output.CloseShieldOutputStream;
import roadcast.datasets.BadInputException;

/** Writes files whole or not at all: a reader sees the earlier file until the new one is done. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /**
   * Writes a file, making its folders. Whatever fails, an earlier file stays as it was.
   *
   * @param content writes the bytes, and leaves the channel open
   */
  public static void write(Path target, IOConsumer<FileChannel> content) {
    Path folder = target.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(target)) {
      throw new BadInputException(target.toString(), "it is a folder", "Give the name of a file");
    }
    // A rename would replace a device or pipe, such as /dev/null, with a file.
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new BadInputException(
          target.toString(), "it is a device or a pipe", "Give the name of an ordinary file");
    }
    Path temporary = TemporaryFiles.in(folder, String.valueOf(target.getFileName()));
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE);
      Closeable removal = () -> Files.deleteIfExists(temporary);
      try (removal) {
        try (channel) {
          TemporaryFiles.claim(channel);
          content.accept(channel);
          channel.force(true);
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw failure(target, e);
    } catch (UncheckedIOException e) {
      throw failure(target, requireNonNull(e.getCause()));
    }
  }

  /** Writes a text file in UTF-8, as {@link #write} does. The writer may be closed or left open. */
  public static void writeText(Path target, IOConsumer<Writer> text) {
    write(
        target,
        channel -> {
          OutputStream bytes = CloseShieldOutputStream.wrap(Channels.newOutputStream(channel));
          try (Writer writer =
              new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8))) {
            text.accept(writer);
          }
        });
  }

  /** Says why a file could not be written, and what to do about it. */
  public static BadInputException failure(Path target, IOException cause) {
    String reason =
        cause instanceof FileSystemException system && system.getReason() != null
            ? system.getReason()
            : Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
    String said = reason.toLowerCase(Locale.ROOT);
    String remedy = "Check the path, or write elsewhere";
    if (cause instanceof AccessDeniedException || said.contains("permission denied")) {
      reason = "permission is denied";
      remedy = "Change the folder's permissions, or write elsewhere";
    } else if (Stream.of("no space", "not enough space", "quota").anyMatch(said::contains)) {
      reason = "the disk or your quota is full";
      remedy = "Free some space, or write elsewhere";
    } else if (cause instanceof FileAlreadyExistsException || said.contains("not a directory")) {
      reason = "a file stands where its path needs a folder";
      remedy = "Move that file, or write elsewhere";
    } else if (said.contains("is a directory")) {
      reason = "it is a folder";
      remedy = "Give the name of a file";
    } else if (cause instanceof NoSuchFileException) {
      reason = "its folder is missing and cannot be made";
    }
    return new BadInputException(
        target.toString(), "it cannot be written: " + reason, remedy, cause);
  }
}
