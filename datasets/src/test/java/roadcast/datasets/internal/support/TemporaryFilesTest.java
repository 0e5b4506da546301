package roadcast.datasets.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFilesTest {
  private static final String ELSEWHERE = ".out.csv.0123456789ab-1-";

  @TempDir Path folder;

  /** A file as this process would name it, but for the process's number. */
  private Path ofProcess(long process) throws IOException {
    String own = TemporaryFiles.in(folder.resolve("other"), "out.csv").getFileName().toString();
    return left(
        own.replace("-" + ProcessHandle.current().pid() + "-", "-" + process + "-"), Duration.ZERO);
  }

  private Path left(String name, Duration age) throws IOException {
    return Files.setLastModifiedTime(
        Files.createFile(folder.resolve(name)), FileTime.from(Instant.now().minus(age)));
  }

  @Test
  void aLaterWriteRemovesOnlyWhatNobodyIsWriting() throws IOException {
    Duration old = Duration.ofDays(2);
    ofProcess(Integer.MAX_VALUE);
    left(ELSEWHERE + "1.tmp", old);
    Path suspended = left(ELSEWHERE + "2.tmp", old);
    List<Path> kept =
        List.of(
            suspended,
            ofProcess(ProcessHandle.current().pid()),
            ofProcess(ProcessHandle.current().parent().orElseThrow().pid()),
            left(ELSEWHERE + "3.tmp", Duration.ofHours(1)),
            left(".notes.0123456789abcdef.tmp", old),
            left(".notes.tmp", old),
            folder.resolve("new.csv"));
    try (FileChannel held = FileChannel.open(suspended, StandardOpenOption.WRITE)) {
      TemporaryFiles.claim(held);
      AtomicFiles.writeText(folder.resolve("new.csv"), out -> out.write("x"));
    }
    assertThat(folder.toFile().listFiles())
        .extracting(File::toPath)
        .containsExactlyInAnyOrderElementsOf(kept);
  }

  @Test
  void aRunsHolderWaitsLessForOtherHosts() throws IOException {
    ofProcess(Integer.MAX_VALUE);
    left(ELSEWHERE + "1.tmp", Duration.ofHours(1));
    Path remote = left(ELSEWHERE + "2.tmp", Duration.ZERO);
    Path local = ofProcess(ProcessHandle.current().pid());
    TemporaryFiles.clearHeld(folder);
    assertThat(folder.toFile().listFiles())
        .extracting(File::toPath)
        .containsExactlyInAnyOrder(remote, local);
  }
}
