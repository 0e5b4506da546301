package roadcast.datasets.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Words;
import roadcast.datasets.internal.tables.Records;
import roadcast.datasets.internal.tables.Workbook;

/** Reads all the tables that {@code data.values} leads to, one after another, as one. */
final class Tables {
  /** How many files may say something new about themselves; warnings are never held back. */
  private static final int MOST_FACTS = 12;

  private final DataSettings settings;
  private final Inherited inherited;
  private final Notes notes;
  private final Tally tally = new Tally();
  private final Set<String> said = new HashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private @Nullable TimedTables timed;
  private @Nullable UntimedTables untimed;
  private int count;

  Tables(DataSettings settings, Inherited inherited, Notes notes) {
    this.inherited = inherited;
    this.settings = settings;
    this.notes = notes;
  }

  /** Reads a table; {@code site} is its short name if it is one of several. */
  void add(Records records, @Nullable String site) throws IOException {
    Rows rows = new Rows(records);
    rows.refuseEmpty();
    if (site != null && settings.start() == null && !Head.isTimed(rows, settings)) {
      skipped.add(site);
      return;
    }
    Notes own = new Notes();
    Table table = new Table(rows, inherited.forRows(rows, settings), own);
    DataSettings fitted = inherited.forTable(table, settings, own);
    for (Row row : table.head().above()) {
      tally.add(row.isEmpty() ? Tally.Event.EMPTY_ROW : Tally.Event.TITLE, row::place);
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
  void add(Workbook book, String name, @Nullable String site) throws IOException {
    List<String> all = book.sheets();
    String key = inherited.sheet(all, settings);
    List<String> chosen =
        key == null || key.equals("*")
            ? withReadings(book)
            : all.stream().filter(key::equalsIgnoreCase).toList();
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

  /** The sheets with timestamps; if there are none, those with anything. */
  private List<String> withReadings(Workbook book) throws IOException {
    List<String> filled = new ArrayList<>();
    List<String> stamped = new ArrayList<>();
    for (String sheet : book.sheets()) {
      try (Records records = book.open(sheet)) {
        Rows rows = new Rows(records);
        if (!rows.isEmpty()) {
          filled.add(sheet);
          if (Head.isTimed(rows, settings)) {
            stamped.add(sheet);
          }
        }
      }
    }
    return stamped.isEmpty() ? filled : stamped;
  }

  /** What holds for many files is said of the first. */
  private void keepNew(Notes own, String file) {
    for (String fact : own.understood()) {
      if ((count == 0 || said.size() < MOST_FACTS) && said.add(fact.replace(file, ""))) {
        notes.understood().add(fact);
      }
    }
    own.warnings().stream()
        .filter(doubt -> said.add(doubt.replace(file, "")))
        .forEach(notes.warnings()::add);
  }

  Shaped finish(String name) {
    if (count > 1) {
      notes.tell(
          name,
          "joined "
              + Words.count(count, "table")
              + (untimed == null ? "" : " in the order of their names"));
    }
    Shaped shaped;
    if (timed != null) {
      shaped = new Shaped(timed.finish(name, notes), timed.naming());
    } else if (untimed != null) {
      shaped = untimed.finish(name, notes);
    } else {
      throw new BadInputException(
          name,
          "none of its tables has timestamps (" + Words.some(skipped) + ")",
          "Set data.start and data.interval to join them in the order of their names");
    }
    tally.report(name, notes);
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
    return shaped;
  }
}
