package roadcast.benchmarks.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** What this process holds after a collection, as columns of CSV. Linux only. */
final class Footprint {
  static final String HEADER = "live_heap_mb,resident_mb,threads";

  private Footprint() {}

  static String row() {
    System.gc();
    return String.format(
        Locale.ROOT,
        "%.1f,%d,%d",
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0,
        status("VmRSS") >> 10,
        status("Threads"));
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
