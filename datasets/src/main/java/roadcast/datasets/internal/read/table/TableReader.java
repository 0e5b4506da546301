package roadcast.datasets.internal.read.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.format.excel.Workbook;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowStream;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.series.ProcessedReadings;
import roadcast.datasets.internal.read.series.ReadingSink;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads all the tables that {@code data.values} leads to, one after another, as one. */
public final class TableReader {
  /** How many files may say something new about themselves; warnings are never held back. */
  private static final int MOST_FACTS = 12;

  private final DataSettings settings;
  private final InheritedSettings inherited;
  private final ReadNotes notes;
  private final RowTally tally = new RowTally();
  private final Set<String> said = new HashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private final List<String> empty = new ArrayList<>();
  private @Nullable TimedTables timed;
  private @Nullable UntimedTables untimed;
  private int count;
  private Predicate<String> numeric = name -> false;

  public TableReader(DataSettings settings, InheritedSettings inherited, ReadNotes notes) {
    this.inherited = inherited;
    this.settings = settings;
    this.notes = notes;
  }

  /** As {@link RowTally#watch}. */
  public void watch(LongConsumer readings) {
    tally.watch(readings);
  }

  /** Names the columns in which a word is a bad reading, as a few rows cannot show that. */
  public void expectReadings(Predicate<String> names) {
    numeric = names;
  }

  /** Reads a table; {@code site} is its short name if it is one of several. */
  public void add(Records records, @Nullable String site) throws IOException {
    RowStream rows = new RowStream(records);
    if (site != null && rows.isEmpty()) {
      empty.add(rows.file());
      return;
    }
    rows.refuseEmpty();
    if (site != null && settings.start() == null && !TableHead.isTimed(rows, settings)) {
      skipped.add(site);
      return;
    }
    ReadNotes own = new ReadNotes();
    ReadingsTable table = new ReadingsTable(rows, inherited.forRows(rows, settings), own);
    table.expectReadings(numeric);
    DataSettings fitted = inherited.forTable(table, settings, own);
    for (Row row : table.head().above()) {
      tally.add(row.isEmpty() ? RowTally.Event.EMPTY_ROW : RowTally.Event.TITLE, row::place);
    }
    Require.that(
        (table.head().timed() ? untimed : timed) == null,
        table.file(),
        "only some of the files have timestamps",
        "Give files of one kind; where they have timestamps, leave data.start out");
    if (table.head().timed()) {
      timed = timed == null ? new TimedTables(settings, tally) : timed;
      timed.add(table, fitted, site, own);
    } else if (untimed == null) {
      untimed = new UntimedTables(table, fitted, tally, own);
    } else {
      untimed.add(table, own);
    }
    records.facts().forEach(fact -> own.tell(table.file(), fact));
    keepNew(own, table.file());
    count++;
  }

  /** Reads the sheet that {@code data.key} names, or all for "*", or else the one with readings. */
  public void add(Workbook book, String name, @Nullable String site) throws IOException {
    List<String> all = book.sheets();
    String key = inherited.sheet(all, settings);
    List<String> chosen =
        key == null || key.equals("*")
            ? withReadings(book)
            : all.stream().filter(key::equalsIgnoreCase).toList();
    if (chosen.isEmpty() && site != null && (key == null || key.equals("*"))) {
      empty.add(name);
      return;
    }
    if (chosen.isEmpty() || (chosen.size() > 1 && key == null)) {
      throw new BadInputException(
          key == null ? name : "data.key",
          (key == null ? "it has" : name + " has")
              + " the sheets "
              + Words.some(all)
              + (chosen.isEmpty() && key == null ? ", which are empty" : ""),
          "Set data.key to the one with the readings, or to '*' for all");
    }
    if (chosen.size() < all.size()) {
      notes.tell(
          name,
          "of the sheets " + Words.some(all) + ", it reads " + Words.some(chosen) + " (data.key)");
    }
    for (String sheet : chosen) {
      try (Records records = book.open(sheet)) {
        add(records, chosen.size() == 1 ? site : site == null ? sheet : site + "/" + sheet);
      }
    }
  }

  /** The sheets with timed readings; failing that, with timestamps, or else with anything. */
  private List<String> withReadings(Workbook book) throws IOException {
    List<String> filled = new ArrayList<>();
    List<String> stamped = new ArrayList<>();
    List<String> measured = new ArrayList<>();
    for (String sheet : book.sheets()) {
      try (Records records = book.open(sheet)) {
        RowStream rows = new RowStream(records);
        if (!rows.isEmpty()) {
          filled.add(sheet);
          if (TableHead.isTimed(rows, settings)) {
            stamped.add(sheet);
          }
          if (TableHead.hasReadings(rows, settings)) {
            measured.add(sheet);
          }
        }
      }
    }
    return stamped.isEmpty() ? filled : measured.isEmpty() ? stamped : measured;
  }

  /** What holds for many files is said of the first. */
  private void keepNew(ReadNotes own, String file) {
    for (String fact : own.understood()) {
      if ((count == 0 || said.size() < MOST_FACTS) && said.add(fact.replace(file, ""))) {
        notes.understood().add(fact);
      }
    }
    notes.nodeOfWarning().putAll(own.nodeOfWarning());
    notes.countColumns().addAll(own.countColumns());
    own.warnings().stream()
        .filter(doubt -> said.add(doubt.replace(file, "")))
        .forEach(notes.warnings()::add);
  }

  /** Whether the finished tables were averaged at some steps, or appended by their names alone. */
  public boolean shareSeries() {
    return timed == null
        ? count > 1
        : !timed.hasSites() && tally.count(RowTally.Event.CONFLICT) > 0;
  }

  public ProcessedReadings finish(String name) {
    if (count > 1) {
      notes.tell(
          name,
          "joined "
              + Words.count(count, "table")
              + (untimed == null ? "" : " in the order of their names"));
    }
    ProcessedReadings processed;
    if (timed != null) {
      processed = new ProcessedReadings(timed.finish(name, notes), timed.naming());
    } else if (untimed != null) {
      processed = untimed.finish(name, notes);
    } else {
      Require.that(
          !skipped.isEmpty(), name, "all of its files are empty", "Give files with rows of data");
      throw new BadInputException(
          name,
          "none of its tables has timestamps (" + Words.some(skipped) + ")",
          "Set data.start and data.interval to join them in the order of their names");
    }
    tally.report(name, notes);
    reportLeftOut(name, timed != null);
    return processed;
  }

  /** Hands the readings on one by one, in place of {@link #finish}. */
  public void drain(ReadingSink sink, String name) {
    if (timed == null) {
      ProcessedReadings rows = finish(name);
      sink.addAll(rows.readings(), rows.naming() != NodeNaming.NUMBERED);
    } else {
      timed.drain(sink, name, notes);
      tally.report(name, notes);
    }
  }

  /** Takes note of one of several files, which holds nothing at all. */
  public void leaveOutEmpty(String file) {
    empty.add(file);
  }

  public boolean hasReadings() {
    return count > 0;
  }

  /** Lists the files that gave no readings. Only timestamps can show what an empty one lacks. */
  public void reportLeftOut(String name, boolean stamped) {
    for (String file : empty.subList(0, Math.min(empty.size(), MOST_FACTS))) {
      Require.that(
          stamped,
          file,
          "it is empty, and without timestamps its steps cannot be counted",
          "Remove it if it stands for no steps, or give it a row of NaN for each");
      notes.warn(file, "it is empty, and is left out", "If it should hold readings, get it again");
    }
    if (empty.size() > MOST_FACTS) {
      notes.warn(name, "in all, " + Words.count(empty.size(), "file") + " are empty", "Check them");
    }
    if (!skipped.isEmpty()) {
      notes.warn(
          name,
          "left out "
              + Words.count(skipped.size(), "table")
              + " without timestamps ("
              + Words.some(skipped)
              + ")",
          "Check any that should hold readings, or give a glob that matches only those");
    }
  }
}
