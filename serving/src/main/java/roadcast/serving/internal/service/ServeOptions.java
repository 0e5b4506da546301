package roadcast.serving.internal.service;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is served, and how.
 *
 * @param state the folder that readings survive a restart in; null to keep them in memory alone
 * @param overrides of how readings and covariates are read, as {@code forecast} takes them
 */
public record ServeOptions(Path run, @Nullable Path state, List<String> overrides, String device) {
  /** The keys that say what is read of one file, and so apply only to a recording. */
  static final List<String> OF_A_FILE =
      List.of(
          "data.start",
          "data.from",
          "data.end",
          "data.last",
          "data.nodes",
          "data.exclude",
          "data.interval",
          "data.days");

  public ServeOptions {
    overrides = List.copyOf(overrides);
  }

  /** On the CPU, and without overrides. */
  public ServeOptions(Path run, @Nullable Path state) {
    this(run, state, List.of(), "cpu");
  }

  /** Without the overrides that are a recording's alone. */
  public ServeOptions besideRecording() {
    List<String> others =
        overrides.stream().filter(each -> !OF_A_FILE.contains(each.split("=", 2)[0])).toList();
    return new ServeOptions(run, state, others, device);
  }
}
