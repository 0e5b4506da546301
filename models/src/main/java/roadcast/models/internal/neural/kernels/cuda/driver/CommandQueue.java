package roadcast.models.internal.neural.kernels.cuda.driver;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives commands to a card: at once, or into the pass that is being recorded. */
public final class CommandQueue implements AutoCloseable {
  /** A pass, and what the code that described it returned. */
  public record Recorded<R>(Recording recording, R result) {}

  private final Card card;
  private final Staging staging;
  private @Nullable Recording open;

  /** It takes the card over, and closes it. */
  public CommandQueue(Card card) {
    this.card = card;
    this.staging = new Staging(card);
  }

  public Card card() {
    return card;
  }

  /** Notes the commands that a pass gives, and runs none. The pass may allocate meanwhile. */
  public <R> Recorded<R> record(Supplier<R> pass) {
    Recording recording = new Recording(card, staging);
    open = recording;
    try {
      return new Recorded<>(recording, pass.get());
    } finally {
      open = null;
    }
  }

  public void submit(Runnable command) {
    if (open == null) {
      command.run();
    } else {
      open.add(command);
    }
  }

  /** Copies floats to the card, each time that the pass runs. */
  public void feed(long address, int length, Supplier<float[]> source) {
    if (open == null) {
      write(address, source.get());
    } else {
      open.feed(address, length, source);
    }
  }

  /** Supplies floats from the card, once the pass has run. */
  public Supplier<float[]> fetch(long address, int length) {
    if (open != null) {
      return open.fetch(address, length);
    }
    float[] values = read(address, length);
    return () -> values;
  }

  /** Copies floats to the card at once, even while a pass is being recorded. */
  public void write(long address, float[] values) {
    staging.write(address, values);
  }

  /** Copies floats from the card at once. */
  public float[] read(long address, int length) {
    return staging.read(address, length);
  }

  @Override
  public void close() {
    staging.close();
    card.close();
  }
}
