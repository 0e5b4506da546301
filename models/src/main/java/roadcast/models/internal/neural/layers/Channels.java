package roadcast.models.internal.neural.layers;

import roadcast.models.internal.neural.kernels.Tensor;

/** Copies of tensors, with their channels joined or picked. */
final class Channels {
  private Channels() {}

  static Tensor join(Tensor left, Tensor right, Pass pass) {
    int first = left.shape().channels();
    int second = right.shape().channels();
    Tensor both = pass.tensor(left.shape().withChannels(first + second));
    pass.kernels()
        .forEachTile(
            both.shape(),
            tile -> {
              tile.ops().copy(tile.of(left), tile.of(both).columns(0, first));
              tile.ops().copy(tile.of(right), tile.of(both).columns(first, second));
            });
    return both;
  }

  static Tensor pick(Tensor all, int first, int count, Pass pass) {
    Tensor picked = pass.tensor(all.shape().withChannels(count));
    pass.kernels()
        .forEachTile(
            all.shape(),
            tile -> tile.ops().copy(tile.of(all).columns(first, count), tile.of(picked)));
    return picked;
  }
}
