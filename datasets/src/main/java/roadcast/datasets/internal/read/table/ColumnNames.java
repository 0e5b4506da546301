package roadcast.datasets.internal.read.table;

import java.util.List;
import java.util.regex.Pattern;
import roadcast.datasets.internal.support.Words;

/** The usual names of columns, as {@link Words#keyword} spells them. */
public final class ColumnNames {
  public static final Pattern TIME =
      Pattern.compile(
          "(local|utc|start|begin|interval|period|measurement|reading|observation|unix|epoch){0,2}"
              + "(timestamp|tstamp|datetime|time|epoch)(start|utc|gmt|local|ms|s|seconds|millis)?"
              + "|ts|ds|t|start|from|(interval|period)start|timeperiodending|timeofday|zeit|uhrzeit");
  public static final Pattern DATE =
      Pattern.compile("(local|report|count|start|measurement)?(date|day|datum)|tag|jour|fecha");
  public static final Pattern HOUR =
      Pattern.compile(
          "(count|start|end|local)?(hour|hr)(ofday|start|beginning|end|ending|from|to|number|record)?"
              + "|hh|stunde|heure|hora|ora|uur|timme|tunti|godzina|hodina|saat");
  public static final Pattern MINUTE = Pattern.compile("minute|min|mm|minuto|minuut|minuteofhour");

  /** Beside a date, numbers under these names are times of day. */
  static final Pattern SLOT =
      Pattern.compile(
          "(start|begin|local|count)?(time|zeit|uhrzeit)(ofday)?|hhmm(ss)?|epoch|start|begin|minute"
              + "|(time)?(interval|intervall|period|periode|slot|bin)(start|id|no|nr|number|index)?"
              + "|(minute|second)s?(ofday|(since|after|from|past)midnight)");

  static final Pattern START = anyWord("start|begin|beginning|from|von");
  static final Pattern END = anyWord("end|ending|ende|to|until|bis");

  private static final String PLACE =
      "(node|sensor|station|detector|det|link|segment|xdseg|site|report|entity|location|device|counter"
          + "|countpoint|camera|loop|edge|section|junction|intersection|vds|tmc|tmu|midas|tollgate)";

  /** The surest first. */
  public static final List<Pattern> NODE =
      List.of(
          Pattern.compile(PLACE + "(id|code|no|nr|num|number|ref)|(unique|item|series|road)id"),
          Pattern.compile(PLACE),
          Pattern.compile(PLACE + "name"));

  /** These name the nodes only where the rows show a long table. */
  public static final Pattern PERHAPS_NODE = Pattern.compile("id|name|variable|road|street|route");

  private static final String ANY_PLACE =
      PLACE
          + "(id)?|xd|scats|gantry|gate|origin|destination|corridor|cosit|atr|zst|mq|detektor"
          + "|(za?e?hl|mess)stelle|standort|capteur|troncon|estacion|meetpunt|telpunt";

  /** These words name the nodes only where nothing surer does, and the cells are like ids. */
  static final Pattern PLACE_WORD = anyWord(ANY_PLACE);

  /** Nothing but such words, where a sensor's name has one of its own, as Station Road does. */
  static final Pattern ONLY_PLACE =
      Pattern.compile("((" + ANY_PLACE + "|nb|no|nr|num|number|code|name|key|ref)( |$)){1,4}");

  static final Pattern ID_WORD = anyWord("id|" + PLACE + "id");

  /** The words for what tells apart the readings of one place. */
  static final Pattern PART_WORD =
      anyWord(
          "dir|direction|bound|heading|carriageway|lane|channel|approach|movement|arm|leg"
              + "|(fahrt?)?(richtung|spur|streifen)|ri|sens|voie|sentido|carril|richting|rijstrook");

  public static final Pattern VALUE =
      Pattern.compile("value|values|val|y|reading|measurement|target");
  public static final Pattern ROW_NUMBER = Pattern.compile("id|idx|row|rowid|no|nr|n");

  private ColumnNames() {}

  /** Matches a name's {@linkplain Words#in words}, with spaces between, if one is of these. */
  static Pattern anyWord(String words) {
    return Pattern.compile("(.* )?(" + words + ")( .*)?");
  }

  public static boolean isTime(String name) {
    String keyword = Words.keyword(name);
    return TIME.matcher(keyword).matches() || DATE.matcher(keyword).matches();
  }
}
