package roadcast.training.internal.devices;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;

/** Where networks will train. */
public sealed interface Placement {
  /** What was chosen and why, as a sentence for the user. */
  String reason();

  /** On the CPU. */
  record Cpu(String reason) implements Placement {}

  /** In worker processes that have this classpath and one of these cards each. */
  record Cuda(List<Gpu> gpus, String classpath, String reason) implements Placement {
    public Cuda {
      gpus = List.copyOf(gpus);
    }
  }

  /**
   * On other machines, whose scheduler hands out the cores and cards.
   *
   * @param master null where the scheduler has started this process, and so is known
   * @param gpus whether each job is to have a card
   */
  record Cluster(@Nullable String master, boolean gpus, String reason) implements Placement {}

  /**
   * Meets a request. Only {@code auto} may fall back to the CPU, and {@code cpu} never probes.
   *
   * @throws BadInputException if GPUs were asked for and cannot work
   */
  static Placement choose(DeviceRequest request, Supplier<CudaHost> probe) {
    if (request instanceof DeviceRequest.Cpu) {
      return new Cpu("Using the CPU, as asked.");
    }
    CudaHost host = probe.get();
    List<Integer> numbers = request instanceof DeviceRequest.Cuda cuda ? cuda.numbers() : List.of();
    Optional<CudaHost.Obstacle> obstacle = host.obstacle(numbers);
    if (obstacle.isEmpty()) {
      return onGpus(host, numbers);
    }
    String problem = obstacle.get().problem();
    String remedy = obstacle.get().remedy();
    if (request instanceof DeviceRequest.Cuda) {
      throw new BadInputException(DeviceRequest.FLAG + " " + request, problem, remedy);
    }
    // A remedy is only worth its space where there is a card to gain.
    boolean worthMending = host.gpus().stream().anyMatch(Gpu::supported);
    return new Cpu("Using the CPU: " + problem + "." + (worthMending ? " " + remedy + "." : ""));
  }

  private static Cuda onGpus(CudaHost host, List<Integer> numbers) {
    List<Gpu> gpus = host.select(numbers);
    String why =
        numbers.isEmpty()
            ? ": every supported card."
                + host.gpus().stream()
                    .flatMap(gpu -> gpu.unsupported().stream())
                    .map(problem -> " " + problem + ".")
                    .collect(Collectors.joining())
            : ", as asked.";
    return new Cuda(
        gpus,
        Objects.requireNonNull(host.classpath()),
        gpus.stream().map(Gpu::label).collect(Collectors.joining(", ", "Using ", why)));
  }
}
