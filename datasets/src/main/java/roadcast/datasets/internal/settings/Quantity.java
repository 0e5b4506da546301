package roadcast.datasets.internal.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import roadcast.datasets.Congestion;
import roadcast.datasets.internal.support.Words;

/** What the target measures. */
public enum Quantity {
  SPEED("(speed|velocity|spd)(value)?(kmh|kph|kmph|mph|ms|mps)?|mph|kph|kmh"),
  TRAVEL_TIME("(travel|journey)time(s|sec|secs|seconds|min|mins|minutes)?"),
  FLOW("(flow|volume|counts?|vehicles|intensity)(rate)?(veh|vehicles|vph|(veh|per)\\w{1,9})?"),
  /** Occupancy is the only other quantity that a name tells. */
  OTHER("(occupancy|occ)(pct|percent)?");

  /** The spellings of each unit of speed and of time, at the end of a name. */
  private static final List<Map.Entry<String, Pattern>> UNITS =
      List.of(
          Map.entry("km/h", Pattern.compile(".*(kmh|kph|kmph)(avg|mean)?")),
          Map.entry("mph", Pattern.compile(".*(?<!k)mph(avg|mean)?")),
          Map.entry("m/s", Pattern.compile(".*(ms|mps)(avg|mean)?")),
          Map.entry("s", Pattern.compile(".*time(s|sec|secs|seconds)(avg|mean)?")),
          Map.entry("min", Pattern.compile(".*time(min|mins|minutes)(avg|mean)?")));

  /** The words that tell a quantity within a longer name. A free flow speed is a speed. */
  private static final List<Map.Entry<Quantity, Pattern>> MENTIONS =
      List.of(
          mention(TRAVEL_TIME, "(travel|journey) ?times?|(reise|fahr)zeit"),
          mention(
              SPEED,
              "(?<!wind )(avg)?(speeds?|spd|mph|kph|kmh)|velocity|v (kfz|pkw|lkw)|geschwindigkeit|velocidade|hastighet"
                  + "|vitesse|velocidad|velocita|snelheid"),
          mention(OTHER, "occupancy|occ|belegung|ocupacion"),
          mention(
              FLOW,
              "flows?|volumes?|vol|counts?|vehicles|intensity|kfz|q (pkw|lkw)|anzahl"
                  + "|verkehrssta?e?rke|debit|intensidad|intensiteit|verkehrsmenge|flusso|fluxo"));

  /** What only describes a quantity, as count_id does. */
  private static final Pattern LABEL =
      Pattern.compile(".+ (id|code|name|type|date|flag|status|quality|site|station|location)");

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
    String word = Words.keyword(name);
    return Arrays.stream(values()).filter(each -> each.names.matcher(word).matches()).findFirst();
  }

  /** The quantity that a name tells, if only among other words, as "Lane 1 Flow" does. */
  public static Optional<Quantity> mentioned(String name) {
    String words = String.join(" ", Words.in(name));
    return named(name)
        .or(
            () ->
                MENTIONS.stream()
                    .filter(each -> each.getValue().matcher(words).find())
                    .filter(each -> !LABEL.matcher(words).matches())
                    .map(Map.Entry::getKey)
                    .findFirst());
  }

  private static Map.Entry<Quantity, Pattern> mention(Quantity quantity, String words) {
    return Map.entry(quantity, Pattern.compile("\\b(" + words + ")\\b"));
  }

  /**
   * Whether two names of features differ only in case, or tell the same quantity and no two units.
   */
  public static boolean alike(String one, String other) {
    return one.equalsIgnoreCase(other)
        || (named(one).isPresent() && named(one).equals(named(other)) && !unitsDiffer(one, other));
  }

  /** Whether two names each tell a unit of speed or of time, and not the same. */
  public static boolean unitsDiffer(String one, String other) {
    return unit(one).isPresent() && unit(other).isPresent() && !unit(one).equals(unit(other));
  }

  /** The unit of speed or of time that a name tells, as speed_kmh does. */
  public static Optional<String> unit(String name) {
    return named(name)
        .filter(quantity -> quantity == SPEED || quantity == TRAVEL_TIME)
        .flatMap(
            quantity ->
                UNITS.stream()
                    .filter(unit -> unit.getValue().matcher(Words.keyword(name)).matches())
                    .map(Map.Entry::getKey)
                    .findFirst());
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
