package roadcast.training.internal.jobs;

import java.util.List;
import roadcast.training.Leaderboard;
import roadcast.training.Listener;

/** Passes every event on, so that a subclass need only name those that it adds to. */
public abstract class ForwardingListener implements Listener {
  private final Listener next;

  protected ForwardingListener(Listener next) {
    this.next = next;
  }

  @Override
  public void note(String message) {
    next.note(message);
  }

  @Override
  public void warning(String message) {
    next.warning(message);
  }

  @Override
  public void fitting(List<Integer> nodesPerPart) {
    next.fitting(nodesPerPart);
  }

  @Override
  public void step(Step step) {
    next.step(step);
  }

  @Override
  public void epoch(Epoch epoch) {
    next.epoch(epoch);
  }

  @Override
  public void fitted(int part) {
    next.fitted(part);
  }

  @Override
  public void downloading(String file, long bytes, long total) {
    next.downloading(file, bytes, total);
  }

  @Override
  public void standings(Leaderboard board) {
    next.standings(board);
  }
}
