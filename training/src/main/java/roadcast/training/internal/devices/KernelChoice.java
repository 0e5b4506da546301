package roadcast.training.internal.devices;

import java.util.Arrays;
import java.util.List;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Compute;

/** The value of {@code --kernels}. The public {@link Compute.KernelKind} has only the first two. */
public enum KernelChoice {
  FUSED,
  PORTABLE,
  /** Roadcast's own CUDA kernels. */
  CUDA;

  public static KernelChoice of(Compute.KernelKind kind) {
    return valueOf(kind.name());
  }

  public static KernelChoice parse(String text) {
    List<String> names = Arrays.stream(values()).map(Words::of).toList();
    Require.that(
        names.contains(text),
        "--kernels",
        Words.quote(text) + " is no kind of kernels",
        Suggestions.choose(text, names));
    return values()[names.indexOf(text)];
  }
}
