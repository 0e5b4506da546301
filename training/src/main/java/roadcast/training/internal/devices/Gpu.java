package roadcast.training.internal.devices;

import java.util.Locale;
import java.util.Optional;

/**
 * A card that this process may use.
 *
 * @param number its position in an inherited {@code CUDA_VISIBLE_DEVICES}, or else its number in
 *     {@code nvidia-smi}
 * @param id the {@code CUDA_VISIBLE_DEVICES} that gives a worker exactly this card
 * @param major the compute capability, with {@code minor}
 */
public record Gpu(int number, String id, String name, int major, int minor, long memoryBytes) {

  /**
   * Why the backend cannot run here. It holds machine code and no PTX, and machine code runs only
   * within its own major version.
   */
  Optional<String> unsupported() {
    boolean tooOld = major < 3 || (major == 3 && minor < 7);
    if (!tooOld && major <= 8) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s is too %s: it has compute capability %d.%d, and the CUDA backend covers 3.7 to 8.9",
            label(),
            tooOld ? "old" : "new",
            major,
            minor));
  }

  /** Whether the CUDA backend holds code for this card. */
  public boolean supported() {
    return unsupported().isEmpty();
  }

  /** Such as "GPU 0 (Tesla T4)". */
  public String label() {
    return "GPU " + number + " (" + name + ")";
  }
}
