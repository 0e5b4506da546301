package roadcast.training.internal.devices;

import java.util.Locale;
import java.util.Optional;
import roadcast.models.internal.neural.kernels.cuda.driver.CudaToolkit;

/**
 * A card that this process may use.
 *
 * @param number its position in an inherited {@code CUDA_VISIBLE_DEVICES}, or else its number in
 *     {@code nvidia-smi}
 * @param id the {@code CUDA_VISIBLE_DEVICES} that gives a worker exactly this card
 * @param major the compute capability, with {@code minor}
 * @param ordinal its place among the cards that the driver shows this process
 * @param exclusive whether its compute mode admits one process only
 */
public record Gpu(
    int number,
    String id,
    String name,
    int major,
    int minor,
    long memoryBytes,
    int ordinal,
    boolean exclusive) {

  /** Such as 86 for 8.6. */
  int capability() {
    return 10 * major + minor;
  }

  /**
   * Why some kernels cannot run here. Ours are compiled for the card. ND4J holds machine code and
   * no PTX, and machine code runs only within its own major version.
   */
  Optional<String> unsupported(KernelChoice kernels) {
    boolean own = kernels == KernelChoice.CUDA;
    boolean tooOld = capability() < (own ? CudaToolkit.Target.LEAST_CAPABILITY : 37);
    if (!tooOld && (own || major <= 8)) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s is too %s: it has compute capability %d.%d, and %s",
            label(),
            tooOld ? "old" : "new",
            major,
            minor,
            own ? "the CUDA kernels need 7.0 or later" : "the portable kernels cover 3.7 to 8.9"));
  }

  boolean supports(KernelChoice kernels) {
    return unsupported(kernels).isEmpty();
  }

  /** Such as "GPU 0 (Tesla T4)". */
  public String label() {
    return "GPU " + number + " (" + name + ")";
  }
}
