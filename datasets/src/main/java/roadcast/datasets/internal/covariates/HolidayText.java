package roadcast.datasets.internal.covariates;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roadcast.datasets.internal.format.TextLines;
import roadcast.datasets.internal.read.source.FileFormat;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.support.Words;

/** Holidays in a text that is no table: an iCalendar file, or dates as people type them. */
final class HolidayText {
  private static final String DATE = "(\\d{4})-?(\\d\\d)-?(\\d\\d)";
  private static final Pattern ONE_DATE = Pattern.compile(DATE);

  /** A date alone, or with a name or a comment after a space or a colon. */
  private static final Pattern NAMED =
      Pattern.compile("(?:- )?" + DATE + "(?:\\s*#.*|:? +(?:[-–] )?\\p{L}(?!.*" + DATE + ").*)?");

  private static final Pattern PERIOD =
      Pattern.compile(DATE + "(?: (?:-|–|to) |/|\\.\\.)" + DATE + "(?: +[#\\p{L}].*)?");

  /** Two dates may be a start and an end, so they are left to the reader of tables. */
  private static final Pattern SEVERAL = Pattern.compile("(?:" + DATE + "[,; \\t]*+){3,}+");

  private static final Pattern BOUND =
      Pattern.compile("DT(START|END)[^:]*:" + DATE + "(?:T(\\d{6}))?.*");

  /** The days from a first to a last. */
  record Days(LocalDate first, LocalDate last) {}

  private HolidayText() {}

  /** Empty if it is a table, or anything else. A pipe is not looked into, as that would use it. */
  static Optional<List<Days>> read(Path file) {
    return Files.isRegularFile(file) ? InputFile.read(file, HolidayText::read) : Optional.empty();
  }

  private static Optional<List<Days>> read(InputFile source) throws IOException {
    if (source.format() != FileFormat.OTHER) {
      return Optional.empty();
    }
    TextLines lines = source.lines();
    List<Days> found = new ArrayList<>();
    for (String text = lines.next(); text != null; text = lines.next()) {
      String line = text.strip();
      Matcher named = NAMED.matcher(line);
      Matcher period = PERIOD.matcher(line);
      if (line.equals("BEGIN:VCALENDAR")) {
        return Optional.of(events(lines));
      } else if (period.matches()) {
        found.add(new Days(date(period, 1, lines), date(period, 4, lines)));
      } else if (named.matches()) {
        LocalDate day = date(named, 1, lines);
        found.add(new Days(day, day));
      } else if (SEVERAL.matcher(line).matches()) {
        for (Matcher each = ONE_DATE.matcher(line); each.find(); ) {
          LocalDate day = date(each, 1, lines);
          found.add(new Days(day, day));
        }
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        return Optional.empty();
      }
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(found);
  }

  /** An event's end is the first moment after it. */
  private static List<Days> events(TextLines lines) throws IOException {
    List<Days> found = new ArrayList<>();
    boolean inEvent = false;
    LocalDate first = null;
    LocalDate last = null;
    for (String line = lines.next(); line != null; line = lines.next()) {
      Matcher bound = BOUND.matcher(line);
      if (line.startsWith("BEGIN:VEVENT")) {
        inEvent = true;
        first = null;
        last = null;
      } else if (inEvent && line.matches("(RRULE|RDATE)[:;].*")) {
        throw lines.error(
            lines.line(),
            "this event repeats by a rule",
            "List each year's dates, or give a region");
      } else if (inEvent && bound.matches()) {
        boolean midnight = bound.group(5) == null || bound.group(5).equals("000000");
        LocalDate day = date(bound, 2, lines);
        if (bound.group(1).equals("START")) {
          if (!midnight) {
            throw lines.error(
                lines.line(),
                "this event does not begin with its day",
                "Keep only whole days, and give other events as covariates.known");
          }
          first = day;
        } else {
          last = midnight ? day.minusDays(1) : day;
        }
      } else if (line.startsWith("END:VEVENT")) {
        inEvent = false;
        if (first != null) {
          found.add(new Days(first, last == null || last.isBefore(first) ? first : last));
        }
      }
    }
    return found;
  }

  private static LocalDate date(Matcher match, int group, TextLines lines) {
    try {
      return LocalDate.of(
          Integer.parseInt(match.group(group)),
          Integer.parseInt(match.group(group + 1)),
          Integer.parseInt(match.group(group + 2)));
    } catch (DateTimeException e) {
      throw lines.error(
          lines.line(), Words.quote(match.group()) + " is no date", "Write it as 2024-12-25");
    }
  }
}
