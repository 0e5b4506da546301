package roadcast.training.internal.devices;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;

/**
 * What a machine has of the things that the CUDA backend needs.
 *
 * @param gpus the visible cards, supported or not
 * @param missingLibraries CUDA 11 libraries that a worker would not find
 * @param classpath a GPU worker's whole classpath, or null if it has not been built
 */
public record CudaHost(
    Driver driver, List<Gpu> gpus, List<String> missingLibraries, @Nullable String classpath) {

  /** The system property in which the launcher hands over the CUDA classpath. */
  public static final String CLASSPATH_PROPERTY = "roadcast.cuda.classpath";

  /** An unpacked archive cannot build, and nothing here tells it from a checkout. */
  private static final String GET_BACKEND =
      "If Roadcast came as an archive, unpack the CUDA archive over it;"
          + " in a checkout, run ./roadcast build --cuda";

  private static final String GET_BUNDLE =
      "If Roadcast came as an archive, unpack a CUDA archive that has the libraries over it;"
          + " in a checkout, run ./roadcast build --cuda-libraries";

  public CudaHost {
    gpus = List.copyOf(gpus);
    missingLibraries = List.copyOf(missingLibraries);
  }

  /** Looks at this machine. It takes no GPU memory, and loads no native code without a driver. */
  public static CudaHost probe() {
    return probe(System.getProperty(CLASSPATH_PROPERTY, ""));
  }

  /**
   * In a process that has the CUDA backend, refuses a machine on which it cannot work. It is for
   * workers on machines that the command has not looked at.
   */
  public static void requireWorkingIfBackend() {
    if (CudaHost.class.getResource("/nd4j-jcublas.properties") == null) {
      return;
    }
    Optional<Obstacle> obstacle = probe(System.getProperty("java.class.path")).obstacle(List.of());
    if (obstacle.isPresent()) {
      throw new BadInputException(
          DeviceRequest.FLAG + " cuda",
          "on a worker, " + obstacle.get().problem(),
          obstacle.get().remedy());
    }
  }

  private static CudaHost probe(String classpath) {
    SharedLibraries libraries = SharedLibraries.of(System.getenv(), Path.of("/"));
    DriverProbe.Result found = DriverProbe.probe(libraries);
    return new CudaHost(
        found.driver(),
        found.gpus(),
        libraries.missingForCuda(classpath),
        classpath.isEmpty() ? null : classpath);
  }

  /** One line each for the driver, every card, the libraries and the backend. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    if (driver instanceof Driver.Ready ready) {
      lines.add("NVIDIA driver: " + ready.version());
    } else if (driver instanceof Driver.Unusable unusable) {
      lines.add("NVIDIA driver: " + unusable.problem() + ". " + unusable.remedy() + ".");
    }
    gpus.forEach(gpu -> lines.add(gpu.unsupported().orElseGet(() -> describe(gpu))));
    lines.add(
        "CUDA 11 libraries: "
            + (missingLibraries.isEmpty()
                ? "found"
                : "missing " + String.join(", ", missingLibraries)));
    lines.add(
        "CUDA backend: " + (classpath == null ? "not built. " + backendRemedy() + "." : "built"));
    return lines;
  }

  private static String describe(Gpu gpu) {
    return String.format(
        Locale.ROOT,
        "%s: compute capability %d.%d, %.1f GiB, %s",
        gpu.label(),
        gpu.major(),
        gpu.minor(),
        gpu.memoryBytes() / (double) (1L << 30),
        gpu.id());
  }

  /** A reason that GPUs cannot work, in the parts of a bad-input message. */
  record Obstacle(String problem, String remedy) {}

  /**
   * What keeps the numbered cards from working, or all cards if none is numbered. Hardware comes
   * first, so that nobody downloads the backend for a card that cannot run it.
   */
  Optional<Obstacle> obstacle(List<Integer> numbers) {
    if (driver instanceof Driver.Unusable unusable) {
      return Optional.of(new Obstacle(unusable.problem(), unusable.remedy()));
    }
    return cardObstacle(numbers).or(this::softwareObstacle);
  }

  /** The numbered cards in the order given, or every supported card if none is numbered. */
  List<Gpu> select(List<Integer> numbers) {
    return numbers.isEmpty()
        ? gpus.stream().filter(Gpu::supported).toList()
        : numbers.stream().flatMap(number -> find(number).stream()).toList();
  }

  private Optional<Gpu> find(int number) {
    return gpus.stream().filter(gpu -> gpu.number() == number).findFirst();
  }

  private Optional<Obstacle> cardObstacle(List<Integer> numbers) {
    if (gpus.isEmpty()) {
      return Optional.of(
          new Obstacle(
              "the NVIDIA driver shows no GPU",
              "Check nvidia-smi, and that this job or container was given a GPU"));
    }
    for (int number : numbers) {
      if (find(number).isEmpty()) {
        return Optional.of(
            new Obstacle(
                "there is no GPU " + number,
                "Choose from "
                    + String.join(", ", gpus.stream().map(Gpu::label).toList())
                    + "; numbers count within CUDA_VISIBLE_DEVICES, if it is set"));
      }
    }
    List<Gpu> chosen = select(numbers);
    return (chosen.isEmpty() ? gpus : chosen)
        .stream()
            .flatMap(gpu -> gpu.unsupported().stream())
            .findFirst()
            .map(problem -> new Obstacle(problem, "Use a supported card, or --device cpu"));
  }

  private Optional<Obstacle> softwareObstacle() {
    if (classpath == null) {
      return Optional.of(new Obstacle("the CUDA backend is not built", backendRemedy()));
    }
    if (!missingLibraries.isEmpty()) {
      return Optional.of(
          new Obstacle(
              "CUDA 11 libraries are missing (" + String.join(", ", missingLibraries) + ")",
              "Put a CUDA 11 toolkit's lib64 folder in LD_LIBRARY_PATH, or get them bundled. "
                  + GET_BUNDLE));
    }
    return Optional.empty();
  }

  private String backendRemedy() {
    return missingLibraries.isEmpty() ? GET_BACKEND : GET_BUNDLE;
  }
}
