package roadcast.training.internal.devices;

import java.util.List;
import java.util.UUID;

/** The questions that we ask of the CUDA driver. None of them makes a context on a card. */
interface DriverApi {
  /** The newest CUDA that the driver runs, as 1000 * major + 10 * minor. */
  int cudaVersion();

  /** Starts the driver and lists the cards that it shows this process, in its own order. */
  List<Card> cards();

  /**
   * A card as the driver describes it.
   *
   * @param uuid of the MIG instance if it is one and the driver is 470 or later, else of the card
   * @param pciAddress domain, bus and device, in one number that sorts as they do
   * @param exclusive whether its compute mode admits one process only
   */
  record Card(
      String name,
      UUID uuid,
      long pciAddress,
      int major,
      int minor,
      long memoryBytes,
      boolean exclusive) {}

  /** A call that returned an error. */
  final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String message) {
      super(message);
    }
  }
}
