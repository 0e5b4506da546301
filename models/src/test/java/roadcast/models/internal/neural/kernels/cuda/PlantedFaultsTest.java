package roadcast.models.internal.neural.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.models.internal.neural.StandIn;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.cuda.driver.Card;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;
import roadcast.models.internal.neural.kernels.cuda.driver.Recording;

/** Shows that the stand-in's checks can fail. Each fault ends a process of its own. */
@StandIn.Required
class PlantedFaultsTest {
  @TempDir private Path folder;

  /** Runs a pass twice, the second time as a graph. */
  private static void twice(CommandQueue queue, Runnable command, Runnable between) {
    Recording recording =
        queue
            .record(
                () -> {
                  queue.submit(command);
                  return true;
                })
            .recording();
    recording.run();
    between.run();
    recording.run();
    recording.close();
  }

  public static void main(String[] args) {
    try (CommandQueue queue = new CommandQueue(new Card(0, CudaKernels.source()))) {
      Card card = queue.card();
      Storage ten = new DeviceMemory(queue).zeros(10);
      Runnable clear = () -> card.clear(ten.address(), 10);
      switch (args[0]) {
        case "overrun" ->
            new CudaOps(queue, new Workspace(new DeviceMemory(queue))).zero(ten.matrix(0, 1, 11));
        case "shared" ->
            new Launch(queue, "sumSquares")
                .matrices(ten.row(), ten.matrix(0, 1, 1))
                .overBlocks(1, Launch.BLOCK_SUM - 1);
        case "allocation" -> twice(queue, () -> card.free(card.allocate(4)), () -> {});
        case "synchronisation" -> twice(queue, card::synchronize, () -> {});
        case "stale" -> twice(queue, clear, ten::close);
        case "arguments" -> new Launch(queue, "mapZero").ints(1).overItems(1);
        case "leak" -> card.allocate(4);
        default -> twice(queue, clear, () -> {});
      }
      ten.close();
    }
  }

  private Programs.Ended plant(String fault) {
    return Programs.java(folder, Map.of(), PlantedFaultsTest.class, fault);
  }

  @Test
  void withoutAFaultAllIsWell() {
    assertThat(plant("none")).isEqualTo(new Programs.Ended(0, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "allocation, an allocation during capture",
    "synchronisation, a synchronisation during capture",
    "stale, an address is stale",
    "arguments, the arguments of mapZero have the wrong size",
    "leak, never given back"
  })
  void theDriversRulesAreEnforced(String fault, String complaint) {
    Programs.Ended ended = plant(fault);
    assertThat(ended.output()).contains(complaint);
    assertThat(ended.status()).isEqualTo(70);
  }

  @ParameterizedTest
  @CsvSource({"overrun, mapZero", "shared, sumSquares"})
  @EnabledIfEnvironmentVariable(named = "STAND_IN_SANITIZE", matches = ".+")
  void theSanitizerSeesAnOverrunOfOneValue(String fault, String kernel) {
    Programs.Ended ended = plant(fault);
    assertThat(ended.output()).contains("heap-buffer-overflow", kernel);
    assertThat(ended.status()).isNotZero();
  }
}
