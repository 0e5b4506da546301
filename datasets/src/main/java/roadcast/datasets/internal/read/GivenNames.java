package roadcast.datasets.internal.read;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.series.NamesFile;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Applies {@code data.names} to readings whose nodes are only numbered.
 *
 * @param inherited whether the key was set for other files, such as a run's training data
 * @param known the nodes of those files, which stand in for a list that is no longer there
 */
record GivenNames(boolean inherited, List<String> known) {
  static final String KEY = "data.names";

  ReadingsFiles.Result apply(ReadingsFiles.Result read, DataSettings settings, ReadNotes notes) {
    Path file = settings.names();
    if (file == null) {
      return read;
    }
    Readings readings = read.dataset().readings();
    if (!NodeNaming.areNumbered(readings.nodes())) {
      if (!inherited) {
        notes.warn(
            KEY,
            "it has no effect, as the readings name their own nodes ("
                + Words.some(readings.nodes())
                + ")",
            "Leave it out; if those are readings and not names, set data.header=false");
      }
      return read;
    }
    int count = readings.nodes().size();
    List<String> names;
    if (inherited && !Files.exists(file)) {
      Require.that(
          known.size() == count,
          file.toString(),
          "it named the nodes in training, and is no longer there",
          "Say where it is now, with data.names=FILE");
      names = known;
    } else {
      names = NamesFile.read(file, count);
    }
    notes.tell(file.toString(), "it names the nodes, in their order: " + Words.some(names));
    return new ReadingsFiles.Result(
        read.dataset().withReadings(readings.withNodes(names)), NodeNaming.COLUMNS);
  }
}
