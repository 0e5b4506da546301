package roadcast.compatibility;

import java.util.ArrayList;
import java.util.List;
import roadcast.training.Listener;

/** Hears which work is done. The first batch of every epoch is reported. */
class Trained implements Listener {
  private final List<String> epochs = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private int fits;

  @Override
  public synchronized void step(Step step) {
    String stage = step.pretraining() == null ? "" : " of pretraining";
    if (step.batch() == 1) {
      epochs.add("part " + step.part() + ", epoch " + step.epoch() + stage);
    }
  }

  @Override
  public synchronized void fitting(List<Integer> nodesPerPart) {
    fits++;
  }

  @Override
  public synchronized void warning(String message) {
    warnings.add(message);
  }

  /** Those that were begun, in their order. */
  synchronized List<String> epochs() {
    return List.copyOf(epochs);
  }

  synchronized int fits() {
    return fits;
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }
}
