package roadcast.models.internal.neural.kernels.cuda.driver;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The commands of one pass, with the values that go in and come out. The first run gives them one
 * by one, so that the libraries load what they need; later runs launch them as one graph.
 */
public final class Recording implements AutoCloseable {
  private record Feed(long offset, int length, Supplier<float[]> source) {}

  private static final class Fetch implements Supplier<float[]> {
    private final long offset;
    private final int length;
    private float @Nullable [] values;

    Fetch(long offset, int length) {
      this.offset = offset;
      this.length = length;
    }

    @Override
    public float[] get() {
      return requireNonNull(values, "the pass has not run");
    }
  }

  private final Card card;
  private final Staging staging;
  private final List<Runnable> commands = new ArrayList<>();
  private final List<Feed> feeds = new ArrayList<>();
  private final List<Fetch> fetches = new ArrayList<>();
  private long staged;
  private boolean rehearsed;
  private Card.@Nullable Graph graph;

  /** The generation of the staging memory when the graph was captured. */
  private long capturedAt;

  Recording(Card card, Staging staging) {
    this.card = card;
    this.staging = staging;
  }

  void add(Runnable command) {
    commands.add(command);
  }

  void feed(long address, int length, Supplier<float[]> source) {
    long offset = stage(length);
    feeds.add(new Feed(offset, length, source));
    add(() -> card.upload(staging.addressOf(offset), address, (long) length * Float.BYTES));
  }

  Supplier<float[]> fetch(long address, int length) {
    Fetch fetch = new Fetch(stage(length), length);
    fetches.add(fetch);
    add(() -> card.download(address, staging.addressOf(fetch.offset), (long) length * Float.BYTES));
    return fetch;
  }

  /** Each copy starts on a boundary of 256 bytes, where it is quickest. */
  private long stage(int length) {
    long offset = staged;
    staged += (length + 63L) / 64 * 64;
    return offset;
  }

  /** Runs the pass on what its sources now give, and waits for it. */
  public void run() {
    staging.reserve(staged);
    for (Feed feed : feeds) {
      float[] values = feed.source().get();
      if (values.length != feed.length()) {
        throw new IllegalArgumentException(values.length + " values for " + feed.length());
      }
      staging.put(feed.offset(), values, 0, values.length);
    }
    if (rehearsed) {
      graph().launch();
    } else {
      commands.forEach(Runnable::run);
      rehearsed = true;
    }
    card.synchronize();
    for (Fetch fetch : fetches) {
      float[] values = new float[fetch.length];
      staging.get(fetch.offset, values, 0, values.length);
      fetch.values = values;
    }
  }

  private Card.Graph graph() {
    if (graph == null || capturedAt != staging.generation()) {
      close();
      graph = card.capture(() -> commands.forEach(Runnable::run));
      capturedAt = staging.generation();
    }
    return graph;
  }

  @Override
  public void close() {
    if (graph != null) {
      graph.close();
      graph = null;
    }
  }
}
