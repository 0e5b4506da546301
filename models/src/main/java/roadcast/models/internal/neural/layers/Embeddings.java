package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * Looks up tables E_k [rows][width] by the channels i_k of {@link SideInput#INDICES}. Joined, y =
 * [x, E_0[i_0], E_1[i_1], ...] maps [T][N][B][C] to [T][N][B][C + tables * width]. Summed, y = x +
 * E_0[i_0] + E_1[i_1] + ..., and the width is C.
 */
public final class Embeddings implements Layer {
  private final List<Parameter> tables;
  private final int width;
  private final boolean summed;

  /** Joined ones. */
  public Embeddings(List<Integer> rows, int width) {
    this(rows, width, false);
  }

  public static Embeddings summed(List<Integer> rows, int width) {
    return new Embeddings(rows, width, true);
  }

  /** The tables start at 0, so a row that training never meets, such as Sunday's, is neutral. */
  private Embeddings(List<Integer> rows, int width, boolean summed) {
    this.width = width;
    this.summed = summed;
    this.tables =
        IntStream.range(0, rows.size())
            .mapToObj(table -> Parameter.filled("table" + table, rows.get(table), width, 0))
            .toList();
  }

  @Override
  public List<Parameter> parameters() {
    return tables;
  }

  @Override
  public Shape output(Shape x) {
    return summed ? x : x.withChannels(x.channels() + tables.size() * width);
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.OWN_GRADIENT);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    int own = x.shape().channels();
    Tensor indices = pass.side(SideInput.INDICES, x.shape().withChannels(tables.size()));
    if (summed) {
      return new Activation(sum(x, indices, pass), dy -> backward(indices, dy, own, pass));
    }
    Tensor y = pass.tensor(output(x.shape()));
    List<Matrix> values = tables.stream().map(pass::value).toList();
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              tile.ops().copy(tile.of(x), tile.of(y).columns(0, own));
              for (int table = 0; table < tables.size(); table++) {
                Matrix out = tile.of(y).columns(own + table * width, width);
                tile.ops().gather(tile.of(indices).columns(table, 1), values.get(table), out);
              }
            });
    return new Activation(y, dy -> backward(indices, dy, own, pass));
  }

  private Tensor sum(Tensor x, Tensor indices, Pass pass) {
    Tensor y = pass.tensor(x.shape());
    Tensor rows = pass.tensor(x.shape());
    List<Matrix> values = tables.stream().map(pass::value).toList();
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              for (int table = 0; table < tables.size(); table++) {
                tile.ops()
                    .gather(tile.of(indices).columns(table, 1), values.get(table), tile.of(rows));
                tile.ops().sum(tile.of(table == 0 ? x : y), tile.of(rows), tile.of(y));
              }
            });
    pass.release(rows);
    return y;
  }

  private Tensor backward(Tensor indices, Tensor dy, int own, Pass pass) {
    Ops ops = pass.kernels().ops();
    for (int table = 0; table < tables.size(); table++) {
      Matrix rows = summed ? dy.matrix() : dy.matrix().columns(own + table * width, width);
      ops.scatterAdd(indices.matrix().columns(table, 1), rows, pass.gradient(tables.get(table)));
    }
    return summed ? dy : ChannelSlice.pick(dy, 0, own, pass);
  }
}
