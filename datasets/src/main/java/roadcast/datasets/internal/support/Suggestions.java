package roadcast.datasets.internal.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggestions for a mistyped name. */
public final class Suggestions {
  private Suggestions() {}

  /** A remedy that lists the choices, after the one that was probably meant. */
  public static String choose(String given, List<String> choices) {
    String all = "Choose from " + String.join(", ", choices);
    return of(given, choices).map(meant -> "Did you mean " + meant + "? " + all).orElse(all);
  }

  /** The nearest candidate, if one is near enough to be what was meant. */
  public static Optional<String> of(String given, Collection<String> candidates) {
    return candidates.stream()
        .filter(candidate -> distance(given, candidate) <= 1 + candidate.length() / 3)
        .min(Comparator.comparingInt(candidate -> distance(given, candidate)));
  }

  /**
   * Edits, whatever the case. A name that starts the other, as batch does batch_size, is 2 away.
   */
  public static int distance(String given, String candidate) {
    String a = given.toLowerCase(Locale.ROOT);
    String b = candidate.toLowerCase(Locale.ROOT);
    int edits = LevenshteinDistance.getDefaultInstance().apply(a, b);
    boolean prefix = Math.min(a.length(), b.length()) >= 3 && (a.startsWith(b) || b.startsWith(a));
    return prefix ? Math.min(2, edits) : edits;
  }
}
