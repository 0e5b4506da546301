package roadcast.training.internal.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import roadcast.datasets.BadInputException;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.loop.Checkpoint;

/** A part's last two checkpoints, so that a damaged one has another to fall back on. */
public final class Checkpoints implements Checkpoint.Store {
  private static final Pattern NAME = Pattern.compile("epoch-(\\d{1,9})\\.checkpoint");

  private final Path folder;
  private final int part;
  private final Listener listener;

  /** What follows "epoch 3" in a message. */
  private final String purpose;

  Checkpoints(Path folder, int part, Listener listener) {
    this(folder, part, listener, "");
  }

  private Checkpoints(Path folder, int part, Listener listener, String purpose) {
    this.purpose = purpose;
    this.folder = folder;
    this.part = part;
    this.listener = listener;
  }

  @Override
  public Optional<Checkpoint> latest() {
    List<Integer> epochs = Folders.numbered(folder, NAME);
    for (int i = epochs.size() - 1; i >= 0; i--) {
      Path file = file(epochs.get(i));
      try {
        Checkpoint checkpoint = Checkpoint.of(part, StateFile.read(file));
        listener.note("Resuming after epoch " + checkpoint.epochs().size() + purpose + ".");
        return Optional.of(checkpoint);
      } catch (BadInputException e) {
        Interruption.check();
        String instead =
            i == 0
                ? (purpose.isEmpty() ? "this subgraph" : "that stage") + " starts again"
                : "the one before is used";
        listener.warning("The checkpoint " + DamagedFile.warning(e, instead));
      }
    }
    return Optional.empty();
  }

  @Override
  public void save(Checkpoint checkpoint) {
    int epoch = checkpoint.epochs().size();
    StateFile.write(file(epoch), checkpoint.toState());
    Folders.numbered(folder, NAME).stream()
        .filter(old -> old < epoch - 1)
        .forEach(old -> Folders.delete(file(old)));
  }

  @Override
  public Checkpoint.Store stage(int number, String name) {
    return new Checkpoints(folder.resolve("stage-" + number), part, listener, " of " + name);
  }

  /** Removes them, once the part is done. */
  public void discard() {
    Folders.delete(folder);
  }

  private Path file(int epoch) {
    return folder.resolve("epoch-" + epoch + ".checkpoint");
  }
}
