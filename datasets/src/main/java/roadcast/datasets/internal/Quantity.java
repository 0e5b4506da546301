package roadcast.datasets.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import roadcast.datasets.Congestion;

/** What the target measures. */
public enum Quantity {
  SPEED("(speed|velocity|spd)(value)?(kmh|kph|kmph|mph|ms|mps)?|mph|kph|kmh"),
  TRAVEL_TIME("(travel|journey)time(s|sec|secs|seconds|min|mins|minutes)?"),
  FLOW("(flow|volume|counts?|vehicles|intensity)(rate)?(veh|vehicles|vph|(veh|per)\\w{1,9})?"),
  /** Occupancy is the only other quantity that a name tells. */
  OTHER("(occupancy|occ)(pct|percent)?");

  private static final Pattern PUNCTUATION = Pattern.compile("[^a-z0-9]");

  private final Pattern names;

  Quantity(String names) {
    this.names =
        Pattern.compile(
            "(avg|average|mean|total|traffic|carriageway|vehicle|veh){0,3}("
                + names
                + ")(avg|mean)?");
  }

  /** The quantity that a column's name tells, as avgSpeed and "Total Flow" do. */
  public static Optional<Quantity> named(String name) {
    String word = PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    return Arrays.stream(values()).filter(each -> each.names.matcher(word).matches()).findFirst();
  }

  /** Whether two names of features differ only in case, or tell the same quantity. */
  public static boolean alike(String one, String other) {
    return one.equalsIgnoreCase(other)
        || (named(one).isPresent() && named(one).equals(named(other)));
  }

  /** How it shows congestion. A flow is low both on an empty road and in a jam. */
  public Optional<Congestion> congestion() {
    return switch (this) {
      case SPEED -> Optional.of(Congestion.FALLS);
      case TRAVEL_TIME -> Optional.of(Congestion.RISES);
      case FLOW, OTHER -> Optional.empty();
    };
  }
}
