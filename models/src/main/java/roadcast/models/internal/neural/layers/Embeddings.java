package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Tensor;

/** y = [x, a row of each table], where the channels of {@link Side#INDICES} name the rows. */
public final class Embeddings implements Layer {
  private final List<Parameter> tables;
  private final int width;

  /** The tables start at 0, so a row that training never meets, such as Sunday's, is neutral. */
  public Embeddings(List<Integer> rows, int width) {
    this.width = width;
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
  public Activation forward(Tensor x, Pass pass) {
    Ops ops = pass.kernels().ops();
    int own = x.shape().channels();
    Matrix indices = pass.side(Side.INDICES, x.shape().withChannels(tables.size())).matrix();
    Tensor y = pass.tensor(x.shape().withChannels(own + tables.size() * width));
    ops.copy(x.matrix(), y.matrix().columns(0, own));
    for (int table = 0; table < tables.size(); table++) {
      Matrix out = y.matrix().columns(own + table * width, width);
      ops.gather(indices.columns(table, 1), pass.value(tables.get(table)), out);
    }
    return new Activation(
        y,
        dy -> {
          for (int table = 0; table < tables.size(); table++) {
            Matrix rows = dy.matrix().columns(own + table * width, width);
            ops.scatterAdd(indices.columns(table, 1), rows, pass.gradient(tables.get(table)));
          }
          return Channels.pick(dy, 0, own, pass);
        });
  }
}
