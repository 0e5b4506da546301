package roadcast.training.internal.devices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How the cards of one command have fared. A card on which two different jobs fail in a row is
 * retired, unless it is the last: one job that fails may be at fault itself.
 */
public final class CardRecord {
  private static final int STRIKES = 2;

  private final List<Gpu> inService;
  private final Set<Gpu> proven = new HashSet<>();

  /** The jobs that have failed on each card since its last success. */
  private final Map<Gpu, Set<Object>> strikes = new HashMap<>();

  CardRecord(List<Gpu> gpus) {
    inService = new ArrayList<>(gpus);
  }

  public synchronized List<Gpu> inService() {
    return List.copyOf(inService);
  }

  public synchronized void succeeded(Gpu gpu) {
    proven.add(gpu);
    strikes.remove(gpu);
  }

  /** Notes a failure, and says whether it has retired the card. */
  public synchronized boolean failed(Gpu gpu, Object job) {
    proven.remove(gpu);
    Set<Object> failed = strikes.computeIfAbsent(gpu, unused -> new HashSet<>());
    failed.add(job);
    return failed.size() >= STRIKES && inService.size() > 1 && inService.remove(gpu);
  }

  /** The cards whose last job succeeded, or all in service if there is none. */
  public synchronized List<Gpu> trusted() {
    List<Gpu> sound = inService.stream().filter(proven::contains).toList();
    return sound.isEmpty() ? inService() : sound;
  }
}
