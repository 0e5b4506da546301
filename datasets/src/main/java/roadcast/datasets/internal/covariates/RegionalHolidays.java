package roadcast.datasets.internal.covariates;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.time.LocalDate;
import java.time.Year;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;

/** The days off of a country or a region, in any year. Only this class loads Jollyday. */
final class RegionalHolidays implements Predicate<LocalDate> {
  private final HolidayManager manager;
  private final String[] region;
  private final Map<Integer, Set<LocalDate>> byYear = new ConcurrentHashMap<>();

  /** Refuses a code that it does not know, where Jollyday would take the whole country. */
  RegionalHolidays(String code) {
    String[] parts = code.toLowerCase(Locale.ROOT).split("-", -1);
    Map<String, String> countries = new TreeMap<>();
    for (String country : HolidayManager.getSupportedCalendarCodes()) {
      if (country.length() == 2) {
        countries.put(
            country.toUpperCase(Locale.ROOT),
            new Locale.Builder().setRegion(country).build().getDisplayCountry(Locale.ENGLISH));
      }
    }
    if (!countries.containsKey(parts[0].toUpperCase(Locale.ROOT))) {
      throw unknown(code, "a country whose holidays are known, nor a file", parts[0], countries);
    }
    manager = HolidayManager.getInstance(ManagerParameters.create(parts[0]));
    region = Arrays.copyOfRange(parts, 1, parts.length);
    CalendarHierarchy level = manager.getCalendarHierarchy();
    String above = parts[0].toUpperCase(Locale.ROOT);
    for (int depth = 0; depth < region.length; depth++) {
      Map<String, String> names = new TreeMap<>();
      CalendarHierarchy found = null;
      for (CalendarHierarchy child : level.getChildren().values()) {
        names.put(
            above + "-" + child.getId().toUpperCase(Locale.ROOT),
            child.getDescription(Locale.ENGLISH));
        if (child.getId().equalsIgnoreCase(region[depth])) {
          found = child;
        }
      }
      if (found == null) {
        names.put(above, "");
        throw unknown(code, "a region whose holidays are known", region[depth], names);
      }
      level = found;
      region[depth] = found.getId();
      above += "-" + found.getId().toUpperCase(Locale.ROOT);
    }
  }

  /** The suggestion goes by the places' names, as any two codes are only an edit or two apart. */
  private static BadInputException unknown(
      String code, String what, String part, Map<String, String> names) {
    String meant =
        names.entrySet().stream()
            .filter(place -> !place.getValue().isEmpty() && resembles(part, place.getValue()))
            .findFirst()
            .map(place -> "Did you mean " + place.getKey() + " (" + place.getValue() + ")? ")
            .orElse("");
    return new BadInputException(
        CovariateSettings.HOLIDAYS,
        Words.quote(code) + " is not " + what,
        meant + "Give a file of dates, or one of " + String.join(", ", names.keySet()));
  }

  /** Whether it is the name, nearly, or its initials, as UK and NRW are. */
  private static boolean resembles(String given, String name) {
    String initials = name.replaceAll("[^A-Z]", "");
    return given.equalsIgnoreCase(initials)
        || (given.length() > 2 && Suggestions.distance(given, name) <= 2);
  }

  @Override
  public boolean test(LocalDate day) {
    return byYear.computeIfAbsent(day.getYear(), this::around).contains(day);
  }

  /** A holiday that falls on a weekend may be made up for in the year before or after. */
  private Set<LocalDate> around(int year) {
    synchronized (RegionalHolidays.class) {
      return Stream.of(year - 1, year, year + 1)
          .flatMap(each -> manager.getHolidays(Year.of(each), region).stream())
          .filter(holiday -> holiday.getType() != HolidayType.OBSERVANCE)
          .flatMap(holiday -> Stream.of(holiday.getDate(), holiday.getActualDate()))
          .collect(Collectors.toUnmodifiableSet());
    }
  }
}
