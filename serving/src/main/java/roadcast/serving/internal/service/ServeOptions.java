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
  public ServeOptions {
    overrides = List.copyOf(overrides);
  }

  /** On the CPU, and without overrides. */
  public ServeOptions(Path run, @Nullable Path state) {
    this(run, state, List.of(), "cpu");
  }
}
