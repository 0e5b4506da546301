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
  /** Why a model is left to the portable kernels. */
  String PLUGIN = "the CUDA kernels run only neural models of Roadcast's layers";

  /** What was chosen and why, as a sentence for the user. */
  String reason();

  /** On the CPU. */
  record Cpu(String reason) implements Placement {}

  /**
   * In worker processes that have one of these cards each.
   *
   * @param classpath the workers'
   * @param record lasts as long as the command, so a retired card stays retired
   */
  record Cuda(
      List<Gpu> gpus, KernelChoice kernels, String classpath, String reason, CardHealth record)
      implements Placement {
    public Cuda {
      gpus = List.copyOf(gpus);
    }
  }

  /**
   * On other machines, whose scheduler hands out the cores and cards.
   *
   * @param master null where the scheduler has started this process, and so is known
   * @param onCards the kernels, if each job is to have a card
   */
  record Cluster(@Nullable String master, @Nullable KernelChoice onCards, String reason)
      implements Placement {
    public boolean gpus() {
      return onCards != null;
    }
  }

  /**
   * Meets a request. Only {@code auto} may fall back to the CPU, and {@code cpu} never probes.
   *
   * @param kernels null for our own, or the portable ones where only those can serve
   * @param builtIn whether the model is a network that our own kernels can run
   * @throws BadInputException if GPUs were asked for and cannot work
   */
  static Placement choose(
      DeviceRequest request,
      @Nullable KernelChoice kernels,
      boolean builtIn,
      Supplier<CudaHost> probe) {
    if (request instanceof DeviceRequest.Cpu) {
      return new Cpu("Using the CPU, as asked.");
    }
    CudaHost host = probe.get();
    List<Integer> numbers = request instanceof DeviceRequest.Cuda cuda ? cuda.numbers() : List.of();
    KernelChoice usual = builtIn ? KernelChoice.CUDA : KernelChoice.PORTABLE;
    KernelChoice first = Objects.requireNonNullElse(kernels, usual);
    Optional<CudaHost.Obstacle> obstacle = host.obstacle(first, numbers);
    if (obstacle.isEmpty()) {
      return onGpus(host, first, numbers, kernels == null && !builtIn ? portableSince(PLUGIN) : "");
    }
    String problem = obstacle.get().problem();
    String remedy = obstacle.get().remedy();
    if (kernels == null && host.obstacle(KernelChoice.PORTABLE, numbers).isEmpty()) {
      return onGpus(host, KernelChoice.PORTABLE, numbers, portableSince(problem));
    }
    if (kernels == null && !builtIn && !host.gpus().isEmpty()) {
      problem = PLUGIN + ", and " + problem;
      remedy = host.select(first, List.of()).isEmpty() ? "Use --device cpu" : remedy;
    }
    if (request instanceof DeviceRequest.Cuda) {
      throw new BadInputException(DeviceRequest.FLAG + " " + request, problem, remedy);
    }
    if (kernels == KernelChoice.CUDA) {
      throw new BadInputException("--kernels cuda", problem, remedy);
    }
    // A remedy is only worth its space where there is a card to gain.
    return new Cpu(
        "Using the CPU: " + problem + "." + (host.gpus().isEmpty() ? "" : " " + remedy + "."));
  }

  /** The sentence that says why the default is not our own kernels. */
  static String portableSince(String problem) {
    return " The kernels are the portable ones, since " + problem + ".";
  }

  private static Cuda onGpus(
      CudaHost host, KernelChoice kernels, List<Integer> numbers, String note) {
    List<Gpu> gpus = host.select(kernels, numbers);
    String why =
        numbers.isEmpty()
            ? ": every supported card."
                + host.gpus().stream()
                    .flatMap(gpu -> gpu.unsupported(kernels).stream())
                    .map(problem -> " " + problem + ".")
                    .collect(Collectors.joining())
            : ", as asked.";
    return new Cuda(
        gpus,
        kernels,
        kernels == KernelChoice.CUDA
            ? System.getProperty("java.class.path")
            : Objects.requireNonNull(host.classpath()),
        gpus.stream().map(Gpu::label).collect(Collectors.joining(", ", "Using ", why + note)),
        new CardHealth(gpus));
  }
}
