package roadcast.datasets.internal.read.time;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.DataSettings.DateOrder;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/**
 * The timestamps of all files, numbered as they first appear. Readings keep only the number, so
 * that a later date can still tell whether the day or the month came first.
 */
public final class Timestamps {
  public static final int NO_OFFSET = Integer.MIN_VALUE;

  private static final long DAY = 86_400;

  /** A remembered text takes about 130 bytes. Others are parsed and numbered anew each time. */
  private static final long MOST_REMEMBERED =
      Math.min(2_000_000, Runtime.getRuntime().maxMemory() / 1_500);

  /** A column of times; its row has no cells. */
  private record Origin(Row row, int column) {}

  /** A stamp that lies some seconds after an earlier one, wherever that turns out to be. */
  private record Follower(int stamp, int leader, int seconds) {}

  private final @Nullable DateOrder stated;
  private final long interval;
  private final Map<TimeConventions, TimesOfDay> unsettled = new LinkedHashMap<>();
  private final List<Follower> followers = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final TreeMap<Integer, Origin> origins = new TreeMap<>();
  private final Set<TimestampParser.Form> forms = EnumSet.noneOf(TimestampParser.Form.class);
  private TimeConventions conventions = TimeConventions.NONE;
  private int size;
  private boolean covariate;
  private boolean keepsEnds;

  /** Since 1970, on the clock that the file shows, and with the day first. */
  private long[] seconds = new long[16];

  private int[] offsets = new int[16];
  private long[] lines = new long[16];

  /** The days to add if the month turns out to come first. */
  private short[] shifts = new short[16];

  private @Nullable DateOrder shown;
  private String proof = "";
  private @Nullable BadInputException doubt;

  public Timestamps(DataSettings settings) {
    stated = settings.dates();
    TimeSpan step = settings.interval();
    interval = step == null ? 0 : step.duration().toSeconds();
  }

  /**
   * Makes these the times of a covariate.
   *
   * @param endsStay whether a time that ends its period stays, as its value is not known earlier
   */
  public Timestamps besideReadings(boolean endsStay) {
    covariate = true;
    keepsEnds = endsStay;
    return this;
  }

  boolean areBesideReadings() {
    return covariate;
  }

  /** Starts on a file's column of times; -1 is no column. */
  public void start(Row any, int column, TimeConventions next) {
    origins.put(size, new Origin(any.with(List.of()), column));
    if (!next.equals(conventions)) {
      numbers.clear();
      conventions = next;
    }
  }

  /** The number of a text that was met before, or -1. */
  public int known(String key) {
    return numbers.getOrDefault(key, -1);
  }

  /**
   * Numbers a timestamp, which {@code text} spells, and remembers it by a key.
   *
   * @param clock the time of day where the conventions make it a number; the text is then a date
   */
  public int add(String key, String text, double clock, Row row, int column) {
    TimestampParser.Parsed stamp =
        TimestampParser.parse(text)
            .orElseThrow(
                () ->
                    row.error(
                        column,
                        text.isBlank()
                            ? "its time is missing"
                            : Words.quote(text) + " is no date and time",
                        "Write it as ISO does, 2024-01-31T08:05, with any zone as +01:00"));
    forms.add(stamp.form());
    LocalDate dayFirst = stamp.dayFirst();
    LocalDate monthFirst = stamp.monthFirst();
    DateOrder order = stated != null ? stated : conventions.dates();
    if (order == null && stamp.form() == TimestampParser.Form.DOTTED) {
      order = DateOrder.DAY_FIRST;
    }
    long shift = 0;
    LocalDate date;
    if (order != null) {
      date = order == DateOrder.DAY_FIRST ? dayFirst : monthFirst;
      if (date == null) {
        throw row.error(
            column,
            Words.quote(text) + " is no " + Words.of(order) + " date",
            "Correct it, or data.dates");
      }
    } else if (dayFirst != null && monthFirst != null) {
      date = dayFirst;
      shift = monthFirst.toEpochDay() - dayFirst.toEpochDay();
      if (shift != 0 && doubt == null) {
        doubt =
            row.error(
                column,
                Words.quote(text)
                    + " could have the day or the month first, and no date shows which",
                "Set data.dates to day-first or month-first");
      }
    } else {
      date = requireNonNull(dayFirst != null ? dayFirst : monthFirst);
      settle(dayFirst != null ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST, text, row, column);
    }
    int second = stamp.second() - stamp.second() % conventions.periodSeconds();
    int number =
        add(
            date.toEpochDay() * DAY + second + conventions.lead(),
            stamp.offset().orElse(NO_OFFSET),
            row.line());
    if (conventions.clock() != TimeConventions.Clock.EXACT) {
      unsettled
          .computeIfAbsent(conventions, own -> new TimesOfDay(own, keepsEnds))
          .add(number, conventions.clock().isNumeric() ? clock : second);
    }
    shifts[number] = (short) shift;
    if (numbers.size() < MOST_REMEMBERED) {
      numbers.put(key, number);
    }
    return number;
  }

  /** Numbers the time that lies some seconds after a stamp. */
  public int after(int stamp, int later) {
    int number = add(0, offsets[stamp], lines[stamp]);
    followers.add(new Follower(number, stamp, later));
    return number;
  }

  /** Numbers a time on the file's own clock. */
  public int add(long local, int offset, long line) {
    if (size == seconds.length) {
      int room = Math.addExact(size, size / 2);
      seconds = Arrays.copyOf(seconds, room);
      offsets = Arrays.copyOf(offsets, room);
      lines = Arrays.copyOf(lines, room);
      shifts = Arrays.copyOf(shifts, room);
    }
    seconds[size] = local;
    offsets[size] = offset;
    lines[size] = line;
    return size++;
  }

  private void settle(DateOrder order, String text, Row row, int column) {
    if (shown == null) {
      shown = order;
      proof = Words.quote(text) + " in " + row.place();
    } else if (shown != order) {
      throw row.error(
          column,
          Words.quote(text)
              + " is "
              + Words.of(order)
              + ", but "
              + proof
              + " is "
              + Words.of(shown),
          "Write all dates alike");
    }
  }

  /** Each stamp's seconds since 1970, on the clock that its file shows. */
  long[] asWritten(String name, ReadNotes notes) {
    numbers.clear();
    if (shown == null && doubt != null) {
      throw doubt;
    }
    List<String> facts = new ArrayList<>();
    if (shown != null) {
      facts.add("its dates are " + Words.of(shown) + ", as " + proof + " shows");
    }
    if (forms.contains(TimestampParser.Form.EPOCH)) {
      facts.add("its times are epoch times");
    }
    if (forms.contains(TimestampParser.Form.SERIAL)) {
      facts.add("its times are a spreadsheet's days since 1900");
    }
    facts.forEach(fact -> notes.tell(name, fact));
    long[] written = new long[size];
    Arrays.setAll(
        written, i -> seconds[i] + (shown == DateOrder.MONTH_FIRST ? shifts[i] * DAY : 0));
    unsettled.values().forEach(times -> times.settle(written, interval, this::place, name, notes));
    followers.forEach(each -> written[each.stamp()] = written[each.leader()] + each.seconds());
    return written;
  }

  int offset(int stamp) {
    return offsets[stamp];
  }

  /** Whether the last file is of a kind that writes Z after local times. */
  boolean writesLocalAsUtc() {
    return conventions.localAsUtc();
  }

  /** Where a stamp first stands. */
  String place(int stamp) {
    Origin origin = requireNonNull(origins.floorEntry(stamp)).getValue();
    Row row = new Row(origin.row().file(), origin.row().unit(), lines[stamp], List.of());
    return origin.column() < 0 ? row.place() : row.place(origin.column());
  }
}
