package roadcast.datasets.internal.read.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/** Tells, by their names, the columns that tables hold beside their readings. */
final class SideColumns {
  private static final String FLAG =
      "quality|qualit(ae|a)?t|qualite|qc|qa|flags?|status|valid|validity|imputed|confidence";

  /** What describes a reading or its place. */
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "(data)?("
              + FLAG
              + "|errors?)(index|flag|code|score|level)?|is(valid|imputed)|cvalue|datadensity"
              + "|(pct|percent|perc)(observed|valid|complete)|observed(pct|percent)|completeness|coverage"
              + "|(n|num|no|number)?(of)?(samples|obs|observations|lanes)|(sample|lane)(size|count|points)"
              + "|lat|latitude|lon|lng|longitude|(post|abs)(mile|pm)|milepost|speedlimit"
              + "|(station|segment|link)length|lane|dir|direction"
              + "|(data)?availability|estimated|interpolated|missing|objectid|easting|northing|utcoffset"
              + "|(anzahl)?(fahrstreifen|fahrspuren)|(nb|nombre)(de)?voies|carriles|corsie|rijstroken");

  /** A word that makes an attribute of a name that it ends, as in s1_flag. */
  private static final Pattern ENDING = Pattern.compile(".+ (" + FLAG + "|id)");

  private static final Pattern COMPANION =
      Pattern.compile(FLAG + "|errors?|samples|observed|lanes|coverage|completeness");
  private static final Pattern BEGINNING = Pattern.compile("(" + FLAG + ") .+");

  private static final Pattern ANY_FLAG = ColumnNames.anyWord(FLAG);

  /** Often empty for weeks, and then a word. */
  private static final Pattern REMARK =
      Pattern.compile(
          "(is|public|bank|school)?holidays?(name)?|feiertag|ferien|events?(name)?"
              + "|notes?|remarks?|comments?|bemerkung(en)?");

  private static final Pattern SUM =
      Pattern.compile("(grand)?total|totale|totaal|totalt|sum|summe|gesamt|mean|average");

  /** The calendar, the place and the weather. */
  private static final Pattern CONTEXT =
      Pattern.compile(
          "id|year|month|week|day|hour|hr|minute|quarter|jahr|monat|woche|stunde|heure|hora"
              + "|dayof(week|month|year)|dow|doy|timeofday|hourofday|daytype(id)?|wo(chen)?tag|season"
              + "|(is)?(weekday|weekend|holiday|workday|workingday)|observed|interval|period|duration|length|end"
              + "|district|freeway|fwy|(air|road)?temp(erature|eratur)?[cfk]?|weather\\w*|clouds?(all|cover)?"
              + "|(rain|snow)(fall|depth)?(\\d+h|mm)?|precip(itation)?(mm)?|humidity|pressure"
              + "|wind(speed|direction)?|visibility");

  private static final Pattern ANY_CONTEXT =
      ColumnNames.anyWord(
          "total|temp|temperature|humidity|precipitation|rainfall|weather|weekday|lanes|observed"
              + "|samples|headway|gap|density|delay|vmt|vht|aadt");

  /** In lower case, since (S) is southbound. */
  private static final Pattern OTHER_UNIT =
      Pattern.compile(".*[(\\[](s|sec|min|mm|°[CF]|(?i:veh|kfz)(/.*)?)[)\\]]");

  /** A speed that is not the traffic's own at the time, or a class of speeds. */
  private static final Pattern DERIVED =
      ColumnNames.anyWord(
          "limit|posted|reference|historic(al)?|free|percentile|85|std|(?<!\\d )min|max|\\d+ (\\d+ )?(mph|kph|kmh)");

  private SideColumns() {}

  /** Those of these columns that are plainly no sensors, unless that would leave none. */
  static Set<Integer> attributes(ReadingsTable table, List<Integer> columns) {
    Set<Integer> found = new TreeSet<>();
    Set<String> keywords = columns.stream().map(table::keyword).collect(Collectors.toSet());
    List<Integer> marked = new ArrayList<>();
    for (int column : columns) {
      String name = table.name(column);
      if (table.isCalled(column, ATTRIBUTE)
          || describesAnother(name, keywords)
          || (table.isCalled(column, REMARK) && !table.mostly(column, NumberParser::isNumber))) {
        found.add(column);
      } else if (table.isWorded(column, ENDING)
          || (name.contains("%") && Quantity.mentioned(name).isEmpty())
          || (table.isWorded(column, BEGINNING) && keywords.contains(withoutFirstWord(name)))) {
        marked.add(column);
      }
    }
    // Where most names are marked alike, that is how the sensors are named.
    if (2 * marked.size() <= columns.size() - found.size()) {
      found.addAll(marked);
    }
    return found.size() == columns.size() ? Set.of() : found;
  }

  /** Whether it is another column's name and an attribute, as s1_samples is beside s1. */
  private static boolean describesAnother(String name, Set<String> keywords) {
    List<String> words = Words.in(name);
    int last = words.size() - 1;
    return last > 0
        && COMPANION.matcher(words.get(last)).matches()
        && keywords.contains(String.join("", words.subList(0, last)));
  }

  private static String withoutFirstWord(String name) {
    return Words.keyword(Words.in(name).stream().skip(1).collect(Collectors.joining()));
  }

  /** Whether a word of its name makes it a mark of quality. */
  static boolean isFlag(ReadingsTable table, int column) {
    return table.isWorded(column, ANY_FLAG);
  }

  /** Whether it is named like a sum, a part of the calendar or the weather. */
  static boolean isContext(ReadingsTable table, int column) {
    return isSum(table, column)
        || table.isCalled(column, CONTEXT)
        || table.isCalled(column, REMARK);
  }

  static boolean isSum(ReadingsTable table, int column) {
    return table.isCalled(column, SUM);
  }

  /** The quantity that its name mentions, unless it is one such as a limit or a percentile. */
  static Optional<Quantity> measured(ReadingsTable table, int column) {
    return table.isWorded(column, DERIVED)
        ? Optional.empty()
        : Quantity.mentioned(table.name(column));
  }

  /** Those of a wide table's nodes whose names or first cells are unlike a sensor's. */
  static Set<Integer> doubtful(ReadingsTable table, List<Integer> nodes) {
    Set<Integer> found = new TreeSet<>(ColumnShapes.odd(table, nodes));
    for (int column : nodes) {
      if (isContext(table, column)
          || (nodes.size() > 1 && Quantity.named(table.name(column)).isPresent())) {
        found.add(column);
      }
    }
    List<Predicate<Integer>> oddities =
        List.of(
            column -> table.isWorded(column, ANY_CONTEXT) || isFlag(table, column),
            column -> Quantity.mentioned(table.name(column)).isPresent(),
            column -> OTHER_UNIT.matcher(table.name(column)).matches(),
            column -> holdsOneId(table.cells(column)));
    for (Predicate<Integer> oddity : oddities) {
      List<Integer> odd = nodes.stream().filter(oddity).toList();
      found.addAll(2 * odd.size() <= nodes.size() ? odd : List.of());
    }
    // A quiet counter has only 0 and 1 too, but not beside fractions.
    List<Integer> whole =
        nodes.stream()
            .filter(column -> table.cells(column).stream().allMatch(Cells::isDigits))
            .toList();
    if (2 * whole.size() <= nodes.size()) {
      whole.stream()
          .filter(column -> Set.copyOf(table.cells(column)).equals(Set.of("0", "1")))
          .forEach(found::add);
    }
    return found;
  }

  private static boolean holdsOneId(List<String> cells) {
    return cells.size() > 2
        && isLongId(cells.get(0))
        && cells.stream().allMatch(cells.get(0)::equals);
  }

  static boolean isLongId(String cell) {
    return cell.length() > 5 && Cells.isDigits(cell);
  }
}
