package roadcast.datasets.internal.covariates;

import static roadcast.datasets.internal.covariates.CovariateRows.DAY;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import roadcast.datasets.internal.covariates.CovariateColumn.Cell;
import roadcast.datasets.internal.covariates.HolidayText.Days;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings.Options;
import roadcast.datasets.internal.settings.CovariateSettings.Roles;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads a file of holidays: a list of dates or of periods, or a calendar that marks them. */
final class HolidayList {
  private static final Pattern HOLIDAY =
      Pattern.compile(".*(holiday|feiertag|feri[ea]|festiv|feestdag|dayoff).*");

  /** A label that denies a holiday, as "No Holiday" and "non-holiday" do. */
  private static final Pattern DENIAL =
      Pattern.compile("(no|non|not|kein|geen)[ _-].*|(no|non|not)holiday");

  /** A file with a row for nearly every day of this many is a calendar. */
  private static final int SHORTEST_CALENDAR = 7;

  /** No run of days off is as long. */
  private static final int MANY = 30;

  private static final int LONGEST_PERIOD = 366;

  private HolidayList() {}

  static NavigableSet<LocalDate> read(Path file, CovariateFrame frame, ReadNotes notes) {
    String place = file.toString();
    NavigableSet<LocalDate> dates = new TreeSet<>();
    for (Days days : HolidayText.read(file).orElseGet(() -> table(file, frame, notes))) {
      long length = ChronoUnit.DAYS.between(days.first(), days.last());
      Require.that(
          length >= 0 && length < LONGEST_PERIOD,
          place,
          "the holiday from "
              + days.first()
              + (length < 0 ? " ends before it starts" : " lasts over a year"),
          "Correct its end");
      days.first().datesUntil(days.last().plusDays(1)).forEach(dates::add);
    }
    String span = dates.isEmpty() ? "" : ", from " + dates.first() + " to " + dates.last();
    Require.that(
        dates.size() < MANY
            || 2L * dates.size() <= ChronoUnit.DAYS.between(dates.first(), dates.last()),
        place,
        "it would make a holiday of most days" + span,
        "List only the days off, or mark them with 1 in a column is_holiday. Give school holidays as covariates.known");
    notes.tell(place, "it gives " + Words.count(dates.size(), "holiday") + span);
    return dates;
  }

  private static List<Days> table(Path file, CovariateFrame frame, ReadNotes notes) {
    Options options =
        new Options(
            new Roles(null, null, null, "none"),
            null,
            null,
            null,
            frame.source().dates(),
            null,
            null,
            null,
            null,
            null);
    CovariateRows rows =
        new CovariateReader(
                options,
                new CovariateFrame(List.of(), List.of(), SourceSettings.NONE),
                false,
                notes)
            .read(file);
    Require.that(
        rows.size() > 0, rows.place(), "it lists no date", "Give one to a line, as in 2024-12-25");
    return rows.all()
        .filter(marked(rows, notes))
        .mapToObj(
            row -> {
              long first = Math.floorDiv(rows.starts()[row], DAY);
              boolean ends = rows.hasEnds() && rows.ends()[row] < CovariateRows.FOREVER;
              long last = ends ? Math.max(first, Math.floorDiv(rows.ends()[row] - 1, DAY)) : first;
              return new Days(LocalDate.ofEpochDay(first), LocalDate.ofEpochDay(last));
            })
        .toList();
  }

  /** All rows of a list; of a calendar, those that its one column of yes and no marks. */
  private static IntPredicate marked(CovariateRows rows, ReadNotes notes) {
    long[] days =
        LongStream.of(rows.starts())
            .map(start -> Math.floorDiv(start, DAY))
            .distinct()
            .sorted()
            .toArray();
    boolean calendar =
        days.length >= SHORTEST_CALENDAR
            && 3L * days.length >= 2 * (days[days.length - 1] - days[0] + 1);
    List<CovariateColumn> telling =
        rows.columns().stream()
            .filter(
                column ->
                    rows.all()
                        .mapToObj(column::cell)
                        .anyMatch(cell -> calendar ? denies(cell) : cell.number() == 0))
            .toList();
    List<CovariateColumn> called =
        telling.stream()
            .filter(column -> HOLIDAY.matcher(Words.keyword(column.name())).matches())
            .toList();
    Optional<CovariateColumn> worded =
        rows.columns().stream()
            .filter(column -> calendar && called.isEmpty())
            .filter(column -> rows.all().mapToObj(column::cell).anyMatch(HolidayList::saysHoliday))
            .filter(column -> !telling.contains(column))
            .findFirst();
    if (worded.isPresent()) {
      notes.tell(
          rows.place(),
          "its holidays are the days that " + Words.quote(worded.get().name()) + " calls so");
      return row -> saysHoliday(worded.get().cell(row));
    }
    List<CovariateColumn> marks = called.isEmpty() && calendar ? telling : called;
    if (marks.isEmpty()) {
      return row -> true;
    }
    Require.that(
        marks.size() == 1,
        rows.place(),
        "any of "
            + Words.some(marks.stream().map(CovariateColumn::name).toList())
            + " could mark the holidays",
        "Keep one of those columns, or give the file as covariates.known");
    notes.tell(
        rows.place(),
        "its holidays are the days that " + Words.quote(marks.get(0).name()) + " marks");
    return row -> !denies(marks.get(0).cell(row));
  }

  private static boolean denies(Cell cell) {
    return cell.isQuiet() || DENIAL.matcher(cell.label()).matches();
  }

  private static boolean saysHoliday(Cell cell) {
    return HOLIDAY.matcher(cell.label()).matches()
        && !cell.label().matches(".*(school|schul|ferien).*");
  }
}
