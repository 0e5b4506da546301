package roadcast.models.internal.neural.layers.recurrent;

import java.util.List;
import java.util.function.BiConsumer;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;

/**
 * Stacked recurrent cells, each with h_t = cell(x_t, h_(t-1)) from a state of 0. It maps x
 * [T][N][B][C] to the top cell's last state, [1][N][B][units].
 */
public final class Recurrent implements Layer {
  private final ReceptiveField field;
  private final List<Cell> cells;

  private Recurrent(
      ReceptiveField field, int inputs, List<Integer> units, CellStack.CellFactory factory) {
    this.field = field;
    this.cells = CellStack.cells("cell", inputs, units, factory);
  }

  /** GRUs, at each node alone. */
  public static Recurrent gru(int inputs, List<Integer> units) {
    return new Recurrent(
        ReceptiveField.SELF,
        inputs,
        units,
        (name, in, out) -> new GruCell(name, ReceptiveField.SELF, in, out));
  }

  /** LSTMs without peepholes, at each node alone. */
  public static Recurrent lstm(int inputs, List<Integer> units) {
    return new Recurrent(
        ReceptiveField.SELF,
        inputs,
        units,
        (name, in, out) -> new LstmCell(name, ReceptiveField.SELF, in, out, 0));
  }

  /** Peephole ConvLSTMs, with a kernel of odd length along the nodes. */
  public static Recurrent convLstm(int nodes, int kernel, int inputs, List<Integer> units) {
    ReceptiveField line = new ReceptiveField.Line(kernel);
    return new Recurrent(
        line, inputs, units, (name, in, out) -> new LstmCell(name, line, in, out, nodes));
  }

  @Override
  public List<Parameter> parameters() {
    return cells.stream().flatMap(cell -> cell.parameters().stream()).toList();
  }

  @Override
  public Shape output(Shape x) {
    return x.withSteps(1).withChannels(cells.get(cells.size() - 1).units());
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Tape tape = new Tape(pass);
    Tensor dx = pass.tensor(x.shape());
    StepActivation top = CellStack.over(x, dx, cells, field, tape).top();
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
