package roadcast.models.internal.neural.kernels.cuda;

import java.util.Arrays;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.kernels.BlockProduct;
import roadcast.models.internal.neural.kernels.Blocks;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;

/** Products with a block-diagonal matrix, each one launch that touches only the blocks. */
final class CudaBlockProduct implements BlockProduct {
  private final CommandQueue queue;

  /** Each block's first row, and then the number of rows. */
  private final Storage starts;

  /** Each row's block. */
  private final Storage owners;

  CudaBlockProduct(Blocks layout, CommandQueue queue, DeviceMemory memory) {
    this.queue = queue;
    int[] owner = new int[layout.rows()];
    for (int block = 0; block < layout.count(); block++) {
      Arrays.fill(owner, layout.start(block), layout.start(block + 1), block);
    }
    starts = memory.of(IntStream.rangeClosed(0, layout.count()).map(layout::start).toArray());
    owners = memory.of(owner);
  }

  @Override
  public void addToEven(Matrix ragged, Matrix stored, Matrix even) {
    new Launch(queue, "blocksToEven")
        .ints(even.rows())
        .matrices(starts.row(), ragged, stored, even)
        .overItems(even.length());
  }

  @Override
  public void addToRagged(Matrix even, Matrix stored, Matrix ragged) {
    new Launch(queue, "blocksToRagged")
        .ints(even.rows())
        .matrices(owners.row(), even, stored, ragged)
        .overItems(ragged.length());
  }

  @Override
  public void addToStored(Matrix ragged, Matrix even, Matrix stored) {
    long quads = (long) stored.rows() * Launch.ceilDiv(stored.columns(), 4);
    new Launch(queue, "blocksToStored")
        .ints(even.rows())
        .matrices(owners.row(), ragged, even, stored)
        .overBlocks(Launch.ceilDiv(quads, Launch.SPAN), Launch.LANE_SUM);
  }

  @Override
  public void close() {
    starts.close();
    owners.close();
  }
}
