package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.function.BiConsumer;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;

/** Stacked recurrent cells, run over the steps. The output is the top cell's last state. */
public final class Recurrent implements Layer {
  private final Reach reach;
  private final List<Cell> cells;

  private Recurrent(Reach reach, int inputs, List<Integer> units, CellStack.Maker maker) {
    this.reach = reach;
    this.cells = CellStack.cells("cell", inputs, units, maker);
  }

  /** GRUs, at each node alone. */
  public static Recurrent gru(int inputs, List<Integer> units) {
    return new Recurrent(
        Reach.SELF, inputs, units, (name, in, out) -> new GruCell(name, Reach.SELF, in, out));
  }

  /** LSTMs without peepholes, at each node alone. */
  public static Recurrent lstm(int inputs, List<Integer> units) {
    return new Recurrent(
        Reach.SELF, inputs, units, (name, in, out) -> new LstmCell(name, Reach.SELF, in, out, 0));
  }

  /** Peephole ConvLSTMs, with a kernel of odd length along the nodes. */
  public static Recurrent convLstm(int nodes, int kernel, int inputs, List<Integer> units) {
    Reach line = new Reach.Line(kernel);
    return new Recurrent(
        line, inputs, units, (name, in, out) -> new LstmCell(name, line, in, out, nodes));
  }

  @Override
  public List<Parameter> parameters() {
    return cells.stream().flatMap(cell -> cell.parameters().stream()).toList();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Tape tape = new Tape(pass);
    Tensor dx = pass.tensor(x.shape());
    Signal top = CellStack.over(x, dx, cells, reach, tape).top();
    return new Activation(
        top.value(),
        dy -> {
          BiConsumer<Tile, Matrix> sink = top.sink();
          pass.kernels().forEachTile(dy.shape(), tile -> sink.accept(tile, tile.of(dy)));
          tape.rewind();
          return dx;
        });
  }
}
