package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.read.table.SiteNames;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;

/**
 * The files of a folder or an archive that hold one quantity each, and say so by their paths:
 * flow.csv beside speed.csv, or flow/2024.csv beside speed/2024.csv.
 *
 * @param features by name, each path with the name of its node, should it be of one site
 * @param others the paths that name no quantity
 */
record QuantityPaths(Map<String, Map<String, String>> features, List<String> others) {
  private static final Pattern WORD = Pattern.compile("\\p{Lu}?\\p{Ll}+|\\p{Lu}+(?!\\p{Ll})");
  private static final Pattern JOINT = Pattern.compile("[ _()-]*");
  private static final int MOST_WORDS = 5;

  /** The words of a path from {@code start} to {@code end}, which name a quantity. */
  private record Mention(String path, int start, int end, String name, Quantity quantity) {
    /** The path without them, and without what joins them to the rest. */
    String rest() {
      String before = path.substring(0, start);
      String after = path.substring(end);
      return before.isEmpty() || before.endsWith("/")
          ? before + StringUtils.stripStart(after, " _-)")
          : StringUtils.stripEnd(before, " _-(") + StringUtils.stripStart(after, ")");
    }

    /** The path as it names a site: a folder or a file of that name alone names none. */
    String site() {
      return rest().matches("(.*/)?[./].*") ? path : rest();
    }
  }

  /** Empty unless two of the paths differ only in the quantity that they name. */
  static Optional<QuantityPaths> of(List<String> paths) {
    if (paths.size() < 2) {
      return Optional.empty();
    }
    List<List<Mention>> mentions = paths.stream().map(QuantityPaths::mentions).toList();
    Map<String, Set<Quantity>> byRest = new HashMap<>();
    mentions.stream()
        .flatMap(List::stream)
        .forEach(
            each -> byRest.computeIfAbsent(key(each), key -> new HashSet<>()).add(each.quantity()));
    Predicate<Mention> paired = each -> requireNonNull(byRest.get(key(each))).size() > 1;
    if (mentions.stream().flatMap(List::stream).noneMatch(paired)) {
      return Optional.empty();
    }
    Map<Quantity, List<Mention>> groups = new EnumMap<>(Quantity.class);
    List<String> others = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      List<Mention> own = mentions.get(i);
      Optional<Mention> telling =
          own.stream()
              .filter(paired)
              .findFirst()
              .or(() -> own.stream().reduce((one, later) -> later));
      if (telling.isPresent()) {
        groups
            .computeIfAbsent(telling.get().quantity(), key -> new ArrayList<>())
            .add(telling.get());
      } else {
        others.add(paths.get(i));
      }
    }
    Map<String, Map<String, String>> features = new LinkedHashMap<>();
    groups.values().forEach(group -> features.put(name(group), sites(group)));
    return Optional.of(new QuantityPaths(features, others));
  }

  /** The last quantity that a path names. */
  static Optional<Quantity> quantity(String path) {
    return mentions(path).stream().map(Mention::quantity).reduce((one, later) -> later);
  }

  private static String key(Mention mention) {
    return InputPaths.stem(mention.rest());
  }

  private static String name(List<Mention> group) {
    Mention first = group.get(0);
    for (Mention other : group) {
      Require.that(
          !Quantity.unitsDiffer(first.name(), other.name()),
          other.path(),
          "it is named in another unit than " + first.path(),
          "Give all files of a quantity in one unit");
    }
    return first.name();
  }

  private static Map<String, String> sites(List<Mention> group) {
    SiteNames names = new SiteNames(group.stream().map(Mention::site).toList());
    Map<String, String> sites = new LinkedHashMap<>();
    group.forEach(each -> sites.put(each.path(), names.name(each.site())));
    return sites;
  }

  /** The longest runs of words that name a quantity, from left to right. */
  private static List<Mention> mentions(String path) {
    List<MatchResult> words = WORD.matcher(InputPaths.stem(path)).results().toList();
    List<Mention> found = new ArrayList<>();
    for (int first = 0; first < words.size(); ) {
      Mention longest = null;
      int next = first + 1;
      int start = words.get(first).start();
      for (int last = first; last < Math.min(words.size(), first + MOST_WORDS); last++) {
        if (last > first
            && !JOINT
                .matcher(path.substring(words.get(last - 1).end(), words.get(last).start()))
                .matches()) {
          break;
        }
        int end = words.get(last).end();
        String text =
            path.substring(start, end).toLowerCase(Locale.ROOT).replaceAll("[ _()-]+", "_");
        String name = Quantity.named(text).isPresent() ? text : text.replaceFirst("s$", "");
        Optional<Quantity> quantity = Quantity.named(name);
        if (quantity.isPresent()) {
          longest = new Mention(path, start, end, name, quantity.get());
          next = last + 1;
        }
      }
      Optional.ofNullable(longest).ifPresent(found::add);
      first = next;
    }
    return found;
  }
}
