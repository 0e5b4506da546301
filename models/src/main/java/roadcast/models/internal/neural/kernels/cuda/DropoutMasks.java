package roadcast.models.internal.neural.kernels.cuda;

import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;

/**
 * Draws a pass's dropout masks on the card, with the values that the CPU would draw.
 *
 * <p>{@link SplittableRandom} is SplitMix64: draw n is a hash of state + n * gamma, so each thread
 * can compute its own. The hash is invertible, so two draws reveal the state and gamma.
 */
final class DropoutMasks {
  private static final long FIRST_INVERSE = inverse(0xbf58476d1ce4e5b9L);
  private static final long SECOND_INVERSE = inverse(0x94d049bb133111ebL);

  private final CommandQueue queue;
  private final Workspace workspace;

  /** The pass's state and gamma on the card, from its first mask on. */
  private @Nullable Matrix generator;

  private long drawn;

  DropoutMasks(CommandQueue queue, Workspace workspace) {
    this.queue = queue;
    this.workspace = workspace;
  }

  void begin() {
    generator = null;
    drawn = 0;
  }

  void draw(Matrix mask, double p, Supplier<SplittableRandom> source) {
    if (generator == null) {
      generator = workspace.take(1, 8);
      queue.feed(DeviceMemory.addressOf(generator), 8, () -> reveal(source.get()));
    }
    Matrix row = mask.reshape(mask.length());
    new Launch(queue, "dropoutMask")
        .matrices(generator)
        .longs(drawn, (long) Math.ceil(p * 0x1p53))
        .floats(1 / (1 - p))
        .matrices(row)
        .overQuads(row);
    drawn += mask.length();
  }

  /**
   * The state at the next draw, and gamma, 16 bits to a float. The host's generator moves on by two
   * draws only, so a caller must not give the same one to the next pass.
   */
  private static float[] reveal(SplittableRandom random) {
    long state = unmix(random.nextLong());
    long gamma = unmix(random.nextLong()) - state;
    float[] parts = new float[8];
    for (int i = 0; i < 4; i++) {
      parts[i] = (float) ((state >>> (16 * i)) & 0xffff);
      parts[4 + i] = (float) ((gamma >>> (16 * i)) & 0xffff);
    }
    return parts;
  }

  private static long unmix(long drawn) {
    long z = (drawn ^ (drawn >>> 31) ^ (drawn >>> 62)) * SECOND_INVERSE;
    z = (z ^ (z >>> 27) ^ (z >>> 54)) * FIRST_INVERSE;
    return z ^ (z >>> 30) ^ (z >>> 60);
  }

  private static long inverse(long odd) {
    return BigInteger.valueOf(odd).modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
  }
}
