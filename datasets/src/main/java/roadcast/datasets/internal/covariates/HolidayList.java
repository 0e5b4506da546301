package roadcast.datasets.internal.covariates;

import static roadcast.datasets.internal.covariates.CovariateRows.DAY;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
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

  /** A file with a row for nearly every day of this many is a calendar. */
  private static final int SHORTEST_CALENDAR = 7;

  private static final int LONGEST_PERIOD = 366;

  private HolidayList() {}

  static NavigableSet<LocalDate> read(Path file, CovariateFrame frame, ReadNotes notes) {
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
    IntPredicate marked = marked(rows, notes);
    NavigableSet<LocalDate> dates = new TreeSet<>();
    rows.all()
        .filter(marked)
        .forEach(
            row -> {
              long first = Math.floorDiv(rows.starts()[row], DAY);
              boolean ends = rows.hasEnds() && rows.ends()[row] < CovariateRows.FOREVER;
              long last = ends ? Math.max(first, Math.floorDiv(rows.ends()[row] - 1, DAY)) : first;
              Require.that(
                  last - first < LONGEST_PERIOD,
                  rows.place(),
                  "the holiday from " + LocalDate.ofEpochDay(first) + " lasts over a year",
                  "Correct its end");
              LongStream.rangeClosed(first, last)
                  .mapToObj(LocalDate::ofEpochDay)
                  .forEach(dates::add);
            });
    notes.tell(
        rows.place(),
        "it gives "
            + Words.count(dates.size(), "holiday")
            + (dates.isEmpty() ? "" : ", from " + dates.first() + " to " + dates.last()));
    return dates;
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
                        .anyMatch(cell -> calendar ? cell.isQuiet() : cell.number() == 0))
            .toList();
    List<CovariateColumn> called =
        telling.stream()
            .filter(column -> HOLIDAY.matcher(Words.keyword(column.name())).matches())
            .toList();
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
    return row -> !marks.get(0).cell(row).isQuiet();
  }
}
