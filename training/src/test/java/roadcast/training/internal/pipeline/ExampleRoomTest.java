package roadcast.training.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.training.Experiment;

class ExampleRoomTest {
  @Test
  void examplesBeyondTheHeapAreRefusedByAnArraysHeader(@TempDir Path folder) throws IOException {
    Path file = sparse(folder, Runtime.getRuntime().maxMemory() / 8_000);
    Experiment experiment =
        Experiment.of("model.type=roadnet", "data.start=2019-01-01", "data.interval=5m")
            .values(file)
            .device("cpu");

    assertThatThrownBy(() -> experiment.train(folder.resolve("run")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(
            "the examples of roadnet", "1,000 nodes need", "data.last", "ROADCAST_JAVA_OPTS=-Xmx");
  }

  @Test
  void aNetworkBeyondTheMemoryIsRefusedByAnArraysHeader(@TempDir Path folder) throws IOException {
    // Had it been read, the array would have been refused for want of data.start.
    Experiment experiment =
        Experiment.of("model.type=mlp", "model.units=[2000]", "window=100", "horizon=100")
            .values(sparse(folder, 100_000))
            .device("cpu");

    assertThatThrownBy(() -> experiment.train(folder.resolve("run")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("400,102,000 parameters", "partition.method");
  }

  /** An array of 1,000 nodes, whose bytes are never written, and must never be read. */
  private static Path sparse(Path folder, long steps) throws IOException {
    String header = "{'descr': '|u1', 'fortran_order': False, 'shape': (" + steps + ", 1000), }";
    Path file = folder.resolve("years.npy");
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.writeBytes(Npy.SIGNATURE + "\1\0" + (char) header.length() + "\0" + header);
      bytes.setLength(bytes.length() + 1_000 * steps);
    }
    return file;
  }
}
