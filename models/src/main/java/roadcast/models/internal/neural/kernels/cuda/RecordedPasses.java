package roadcast.models.internal.neural.kernels.cuda;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import roadcast.datasets.BadInputException;
import roadcast.models.internal.neural.kernels.Passes;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;
import roadcast.models.internal.neural.kernels.cuda.driver.CudaFailure;

/** Records each kind of pass once, and replays it for as long as its working memory stays put. */
final class RecordedPasses<K, R> implements Passes<K, R> {
  /** Training has a full batch and a last one; forecasting has a few more sizes. */
  private static final int MOST = 8;

  private final CommandQueue queue;
  private final DeviceMemory memory;
  private final Workspace workspace;

  /** The least recently used comes first. */
  private final Map<K, CommandQueue.Recorded<R>> known = new LinkedHashMap<>(16, 0.75f, true);

  private long generation;

  RecordedPasses(CommandQueue queue, DeviceMemory memory, Workspace workspace) {
    this.workspace = workspace;
    this.queue = queue;
    this.memory = memory;
  }

  @Override
  public R run(K key, Supplier<R> pass) {
    dropStale();
    try {
      CommandQueue.Recorded<R> recorded = known.get(key);
      if (recorded == null) {
        recorded = record(pass);
        // To make room, the workspace may have freed what other passes use, though not this one.
        dropStale();
        if (known.size() == MOST) {
          Iterator<CommandQueue.Recorded<R>> oldest = known.values().iterator();
          oldest.next().recording().close();
          oldest.remove();
        }
        known.put(key, recorded);
      }
      recorded.recording().run();
      return recorded.result();
    } catch (CudaFailure e) {
      throw DeviceMemory.explained(e);
    }
  }

  /**
   * Loans that are sized for other passes waste room, so a pass that finds too little starts anew.
   */
  private CommandQueue.Recorded<R> record(Supplier<R> pass) {
    boolean fresh = workspace.bytes() == 0;
    try {
      return queue.record(pass);
    } catch (BadInputException full) {
      if (fresh) {
        throw full;
      }
      workspace.close();
      return queue.record(pass);
    }
  }

  private void dropStale() {
    if (generation != memory.generation()) {
      generation = memory.generation();
      close();
    }
  }

  @Override
  public void close() {
    known.values().forEach(recorded -> recorded.recording().close());
    known.clear();
  }
}
