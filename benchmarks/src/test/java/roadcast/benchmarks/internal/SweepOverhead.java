package roadcast.benchmarks.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import roadcast.benchmarks.Sweep;
import roadcast.training.Experiment;
import roadcast.training.Leaderboard;
import roadcast.training.Listener;

/**
 * Runs a sweep with one worker, and prints its time and memory every 25 trials. Linux only.
 *
 * <p>Arguments: a new folder, and then {@code key=value} settings.
 */
final class SweepOverhead implements Listener {
  private long reported;

  private SweepOverhead() {}

  public static void main(String[] args) {
    Experiment experiment = Experiment.of(Arrays.copyOfRange(args, 1, args.length));
    System.out.println("trials,seconds," + Footprint.HEADER);
    Sweep.run(experiment.workers(1).threads(1).listener(new SweepOverhead()), Path.of(args[0]));
  }

  @Override
  public void standings(Leaderboard board) {
    long done = board.trials().stream().filter(each -> !Double.isNaN(each.score())).count();
    if (done >= reported + 25) {
      reported = done;
      System.out.printf(Locale.ROOT, "%d,%.1f,%s%n", done, board.seconds(), Footprint.row());
    }
  }
}
