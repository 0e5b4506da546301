package roadcast.datasets.internal.read.series;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** What the settings and their names say of the features, of which the first is the target. */
public final class Features {
  /** The end of a rate's name. It is per hour unless the group says otherwise. */
  private static final Pattern RATE =
      Pattern.compile(
          ".*(?:rate|[vc]ph(?:pl)?|(?:veh|vehs|vehicles|per)(?:h|hr|hour|(min|minute|day)))"
              + "(?:(?:per)?(?:lane|ln|direction))?");

  private Features() {}

  /** The target's quantity. It warns where only a word within a longer name tells. */
  public static Quantity quantity(List<String> features, DataSettings settings, ReadNotes notes) {
    String target = features.get(0);
    Optional<Quantity> told = told(target, settings);
    Quantity quantity = told.or(() -> Quantity.mentioned(target)).orElse(Quantity.SPEED);
    if (told.isEmpty() && quantity != Quantity.SPEED) {
      notes.warn(
          "data.quantity",
          "it is not set, and the name "
              + Words.quote(target)
              + " only suggests "
              + Words.of(quantity),
          "Set data.quantity=" + Words.of(quantity) + " to confirm that, or else correct it");
    }
    return quantity;
  }

  private static Optional<Quantity> told(String target, DataSettings settings) {
    return Optional.ofNullable(settings.quantity()).or(() -> Quantity.named(target));
  }

  /**
   * Names for {@code count} unnamed features: those of {@code data.features}, or else numbers. A
   * lone feature is the target.
   */
  public static List<String> names(int count, DataSettings settings, String file, ReadNotes notes) {
    List<String> names = settings.features();
    String target = settings.target();
    if (names == null) {
      names =
          count == 1 ? List.of(requireNonNullElse(target, "value")) : NodeNaming.numbered(count);
      if (count > 1 && target == null) {
        notes.warn(
            file,
            "its " + count + " features have no names, so the first is taken for the target",
            "Name them with data.features, as in [flow, occupancy, speed], and set data.target");
      }
    }
    Require.that(
        names.size() == count,
        "data.features",
        "it has "
            + Words.count(names.size(), "name")
            + ", but "
            + file
            + " has "
            + Words.count(count, "feature"),
        "Give a name for each, in the file's order");
    Require.that(
        target == null || names.contains(target),
        "data.target",
        Words.quote(String.valueOf(target)) + " is none of the features " + Words.some(names),
        "Choose one of them; data.features names an array's last axis");
    return names;
  }

  /** The name of a wide table's one feature. */
  public static String lone(DataSettings settings, String file, ReadNotes notes) {
    List<String> stated = settings.features();
    Require.that(
        stated == null || stated.size() == 1,
        "data.features",
        "it names several, but " + file + " has a column per node, and so one feature",
        "Give a long table with a column per feature, or a table for each, as in data.values.flow=FILE");
    return names(1, settings, file, notes).get(0);
  }

  /**
   * Which features resampling sums. It says so, and warns where nothing tells.
   *
   * @param headings by feature, its own name and those of the columns that it is read from
   */
  public static boolean[] summed(
      List<String> features,
      List<Set<String>> headings,
      DataSettings settings,
      String file,
      ReadNotes notes) {
    List<String> stated = settings.counts();
    boolean[] summed = new boolean[features.size()];
    for (int i = 0; i < summed.length; i++) {
      String name = features.get(i);
      Optional<Quantity> quantity = i == 0 ? told(name, settings) : Quantity.named(name);
      summed[i] =
          stated != null
              ? stated.stream().anyMatch(name::equalsIgnoreCase)
              : quantity.equals(Optional.of(Quantity.FLOW))
                  && headings.get(i).stream().allMatch(heading -> ratePeriod(heading).isEmpty());
      if (stated == null && quantity.isEmpty()) {
        notes.warn(
            file,
            "resampling averages "
                + Words.quote(name)
                + ", whose name does not tell what it measures",
            "Set data.counts to the features that are to be summed, or to [] to confirm");
      } else {
        notes.tell(file, "resampling " + (summed[i] ? "sums " : "averages ") + Words.quote(name));
      }
    }
    return summed;
  }

  /** The hour, minute or day that a flow is per, if its name or unit says that it is a rate. */
  public static Optional<Duration> ratePeriod(String name) {
    Matcher rate = RATE.matcher(Words.keyword(name.replace("/", " per ")));
    if (!rate.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        switch (requireNonNullElse(rate.group(1), "hour")) {
          case "min", "minute" -> Duration.ofMinutes(1);
          case "day" -> Duration.ofDays(1);
          default -> Duration.ofHours(1);
        });
  }

  /** Whether resampling sums a target that has no other heading than its name. */
  public static boolean isSummed(String target, DataSettings settings) {
    return summed(List.of(target), List.of(Set.of(target)), settings, target, new ReadNotes())[0];
  }

  public static void checkCounts(List<String> features, DataSettings settings) {
    List<String> stated = settings.counts();
    for (String name : stated == null ? List.<String>of() : stated) {
      Require.that(
          features.stream().anyMatch(name::equalsIgnoreCase),
          "data.counts",
          Words.quote(name) + " is none of the features " + Words.some(features),
          "Name only features that are read");
    }
  }
}
