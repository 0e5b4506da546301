package roadcast.benchmarks.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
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
    System.out.println("trials,seconds,live_heap_mb,resident_mb,threads");
    Sweep.run(experiment.workers(1).threads(1).listener(new SweepOverhead()), Path.of(args[0]));
  }

  @Override
  public void standings(Leaderboard board) {
    long done = board.trials().stream().filter(each -> !Double.isNaN(each.score())).count();
    if (done >= reported + 25) {
      reported = done;
      System.gc();
      System.out.printf(
          Locale.ROOT,
          "%d,%.1f,%.1f,%d,%d%n",
          done,
          board.seconds(),
          ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0,
          status("VmRSS") >> 10,
          status("Threads"));
    }
  }

  private static long status(String field) {
    try {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith(field))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
