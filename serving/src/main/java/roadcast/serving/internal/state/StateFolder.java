package roadcast.serving.internal.state;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.covariates.CovariateFeed;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TemporaryFiles;
import roadcast.models.ModelState;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.serving.internal.feed.HistoryLayout;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.JsonFile;
import roadcast.training.internal.run.RunLock;
import roadcast.training.internal.run.StateFile;

/**
 * What a service keeps across restarts, under a lock. The journal is folded into the snapshot when
 * it outgrows that, so the folder holds at most about three snapshots' worth.
 */
public final class StateFolder implements AutoCloseable {
  private static final int FORMAT = 1;
  private static final String MARK = "state.json";
  private static final String SNAPSHOT = "history.bin";
  private static final String JOURNAL = "journal.bin";
  private static final String COVARIATES = "covariates.json";
  private static final String ACCURACY = "accuracy.bin";
  private static final String HEADER = "header";
  private static final long SMALLEST_JOURNAL = 1 << 20;

  private record Mark(int format) {}

  /** The snapshot holds the entries up to {@code sequence}. */
  private record Header(long sequence, long advancedMillis, ReadingHistory.Outline outline) {}

  /** A history, and when a reading last moved it on. */
  public record Stored(ReadingHistory history, Instant advanced) {}

  private final Path folder;
  private final RunLock lock;
  private final Journal journal;
  private long sequence;

  /** The size from which the journal is folded in. */
  private long limit = SMALLEST_JOURNAL;

  /** Makes the folder if need be. */
  public StateFolder(Path folder) {
    this.folder = folder;
    Folders.requireFolder(folder, "state");
    Path mark = folder.resolve(MARK);
    if (Files.exists(mark)) {
      JsonFile.read(mark, Mark.class, FORMAT);
    } else {
      Require.that(
          Folders.list(folder).stream().allMatch(StateFolder::isOfTheSystem),
          folder.toString(),
          "it holds other files than a service's state",
          "Give --state a new or empty folder");
    }
    try {
      lock = RunLock.take(folder, "another service keeps its state there");
    } catch (BadInputException e) {
      throw new BadInputException(e.place(), e.problem(), "Give --state another folder", e);
    }
    try {
      if (!Files.exists(mark)) {
        JsonFile.write(mark, new Mark(FORMAT));
      }
      TemporaryFiles.clearHeld(folder);
      journal = new Journal(folder.resolve(JOURNAL));
      syncNames();
    } catch (IOException | BadInputException e) {
      lock.close();
      throw failure(e);
    }
  }

  /** A new volume has a lost+found. */
  private static boolean isOfTheSystem(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.startsWith(".") || name.equals("lost+found");
  }

  private BadInputException failure(Exception e) {
    return e instanceof IOException io ? AtomicFiles.failure(folder, io) : (BadInputException) e;
  }

  private void syncNames() throws IOException {
    try (FileChannel names = FileChannel.open(folder)) {
      names.force(true);
    }
  }

  /** All that was acknowledged, under a layout. Call it once, before anything is added. */
  public Stored load(HistoryLayout layout, Instant now) {
    Path file = folder.resolve(SNAPSHOT);
    AtomicReference<Instant> advanced = new AtomicReference<>(now);
    ReadingHistory history;
    try {
      if (Files.exists(file)) {
        ModelState arrays = StateFile.read(file);
        int[] text = arrays.ints(HEADER);
        Header header = Mappers.JSON.readValue(new String(text, 0, text.length), Header.class);
        history = ReadingHistory.restore(header.outline(), arrays, layout);
        sequence = header.sequence();
        advanced.set(Instant.ofEpochMilli(header.advancedMillis()));
        limit = Math.max(SMALLEST_JOURNAL, Files.size(file));
      } else {
        history = new ReadingHistory(layout);
      }
      journal.replay(entry -> replay(entry, history).ifPresent(advanced::set));
    } catch (IOException e) {
      throw ReadFailure.of(folder, e);
    }
    return new Stored(history, requireNonNull(advanced.get()));
  }

  /** Adds an entry that the snapshot lacks, and gives its time if it moves the history on. */
  private Optional<Instant> replay(byte[] entry, ReadingHistory history) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(entry));
    long number = in.readLong();
    Instant time = Instant.ofEpochMilli(in.readLong());
    if (number <= sequence) {
      return Optional.empty();
    }
    Require.that(
        number == sequence + 1,
        folder.resolve(SNAPSHOT).toString(),
        "it is missing, or older than the journal",
        "Restore it, or give --state a new folder");
    sequence = number;
    Optional<LocalDateTime> before = history.latestTime();
    history.add(FeedRows.read(in));
    return before.equals(history.latestTime()) ? Optional.empty() : Optional.of(time);
  }

  /** Stores a request's readings, or else refuses them and stores nothing. */
  public void append(FeedRows rows, Instant now) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(bytes);
      out.writeLong(sequence + 1);
      out.writeLong(now.toEpochMilli());
      rows.write(out);
      journal.append(bytes.toByteArray());
      sequence++;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Folds the journal in, if it has grown enough. If that fails, it is tried again later. */
  public void compact(Stored stored) {
    if (journal.size() < limit) {
      return;
    }
    limit = journal.size() + SMALLEST_JOURNAL;
    Header header =
        new Header(sequence, stored.advanced().toEpochMilli(), stored.history().outline());
    Path file = folder.resolve(SNAPSHOT);
    StateFile.write(
        file, stored.history().arrays().putInts(HEADER, Mappers.line(header).chars().toArray()));
    try {
      syncNames();
      journal.clear();
      limit = Math.max(SMALLEST_JOURNAL, Files.size(file));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The tables of covariates that were sent, and are still in use. */
  public List<CovariateFeed.Sent> covariates() {
    Path file = folder.resolve(COVARIATES);
    return Files.exists(file)
        ? List.of(JsonFile.read(file, CovariateFeed.Sent[].class))
        : List.of();
  }

  public void writeCovariates(List<CovariateFeed.Sent> tables) {
    JsonFile.write(folder.resolve(COVARIATES), tables);
  }

  /** The sums of recent errors. */
  public ModelState accuracy() {
    Path file = folder.resolve(ACCURACY);
    return Files.exists(file) ? StateFile.read(file) : new ModelState();
  }

  public void writeAccuracy(ModelState sums) {
    StateFile.write(folder.resolve(ACCURACY), sums);
  }

  @Override
  public void close() {
    try (lock) {
      journal.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
