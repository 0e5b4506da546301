package roadcast.datasets.internal.read;

import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;

/** Warns of the settings that are for another format than the files have. */
final class FormatSettings {
  private FormatSettings() {}

  /** For tables, none of which is a workbook's sheet. */
  static void checkTables(DataSettings settings, String name, ReadNotes notes) {
    if (settings.key() != null) {
      warn("data.key", "it has no sheets or arrays to choose from", name, notes);
    }
  }

  static void checkArrays(DataSettings settings, String name, ReadNotes notes) {
    if (settings.header() != null) {
      warn("data.header", "it is no table of text", name, notes);
    }
    if (settings.decimal() != null) {
      warn("data.decimal", "it is no table of text", name, notes);
    }
  }

  private static void warn(String key, String why, String name, ReadNotes notes) {
    notes.warn(name, key + " has no effect, since " + why, "Leave it out");
  }
}
