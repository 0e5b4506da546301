package roadcast.benchmarks.internal.comparison;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Watches the resident memory of this process and its workers, as Linux records it. */
final class PeakMemory implements AutoCloseable {
  private static final long POLL_MILLIS = 250;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> polling;
  private double peak;

  PeakMemory() {
    polling = timer.scheduleWithFixedDelay(this::megabytes, 0, POLL_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** The largest sum so far of the high-water marks of processes alive together; 0 elsewhere. */
  synchronized double megabytes() {
    ProcessHandle self = ProcessHandle.current();
    double kilobytes =
        Stream.concat(Stream.of(self), self.descendants()).mapToDouble(PeakMemory::highWater).sum();
    peak = Math.max(peak, kilobytes * 1024 / 1e6);
    return peak;
  }

  private static double highWater(ProcessHandle process) {
    Path status = Path.of("/proc", String.valueOf(process.pid()), "status");
    try {
      return Files.readAllLines(status, StandardCharsets.ISO_8859_1).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      // The process has ended, or the system keeps no such file.
      return 0;
    }
  }

  @Override
  public void close() {
    polling.cancel(false);
    timer.shutdown();
  }
}
