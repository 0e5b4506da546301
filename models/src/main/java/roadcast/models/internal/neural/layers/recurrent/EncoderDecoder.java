package roadcast.models.internal.neural.layers.recurrent;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;
import roadcast.models.internal.neural.layers.SideInput;

/**
 * The sequence-to-sequence model of <a href="https://arxiv.org/abs/1707.01926">Li et al.
 * (2018)</a>. Stacked {@link GruCell}s read x [T][N][B][C]; others take over their states, and
 * forecast y_t = h_t W + b for one step after another. The output is [1][N][B][horizon].
 *
 * <p>The decoder's input is {@link SideInput#DECODER}, with y_(t-1) times {@link
 * SideInput#FEEDBACK} added to the first channel. So whoever makes the inputs decides on scheduled
 * sampling.
 */
public final class EncoderDecoder implements Layer {
  private final ReceptiveField field;
  private final int decoderInputs;
  private final int horizon;
  private final List<Cell> encoder;
  private final List<Cell> decoder;
  private final Dense readout;

  public EncoderDecoder(
      ReceptiveField field,
      int encoderInputs,
      int decoderInputs,
      List<Integer> units,
      int horizon) {
    this.field = field;
    this.decoderInputs = decoderInputs;
    this.horizon = horizon;
    CellStack.CellFactory gru = (name, in, out) -> new GruCell(name, field, in, out);
    encoder = CellStack.cells("encoder", encoderInputs, units, gru);
    decoder = CellStack.cells("decoder", decoderInputs, units, gru);
    readout = Dense.nested("readout", units.get(units.size() - 1), 1);
  }

  @Override
  public List<Parameter> parameters() {
    Stream<Parameter> ofCells =
        Stream.concat(encoder.stream(), decoder.stream())
            .flatMap(cell -> cell.parameters().stream());
    return Stream.concat(ofCells, readout.parameters().stream()).toList();
  }

  @Override
  public Shape output(Shape x) {
    return x.withSteps(1).withChannels(horizon);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Tape tape = new Tape(pass);
    Tensor dx = pass.tensor(x.shape());
    CellStack cells = CellStack.over(x, dx, encoder, field, tape).handTo(decoder);

    Shape ahead = x.shape().withSteps(horizon).withChannels(1);
    Tensor given = pass.side(SideInput.DECODER, ahead.withChannels(decoderInputs));
    Tensor feedback = pass.side(SideInput.FEEDBACK, ahead);
    Tensor forecasts = pass.tensor(ahead);
    Tensor dForecasts = pass.tensor(ahead);
    for (int t = 0; t < horizon; t++) {
      int step = t;
      cells.advance(
          given.shape().withSteps(1),
          step > 0,
          (tile, input) -> {
            tile.ops().copy(tile.of(given, step), input);
            if (step > 0) {
              Matrix fed = input.columns(0, 1);
              tile.ops()
                  .multiplyAdd(tile.of(forecasts, step - 1), tile.of(feedback, step), fed, fed);
            }
          },
          (tile, dInput) -> {
            Matrix dLast = tile.of(dForecasts, step - 1);
            tile.ops().multiplyAdd(dInput.columns(0, 1), tile.of(feedback, step), dLast, dLast);
          });
      read(cells.top(), forecasts.steps(step, 1), dForecasts.steps(step, 1), tape);
    }

    Tensor y = pass.tensor(ahead.withSteps(1).withChannels(horizon));
    pass.kernels().transpose(forecasts.reshape(new Shape(1, horizon, ahead.width(), 1)), y);
    return new Activation(
        y,
        dy -> {
          pass.kernels().transpose(dy.reshape(new Shape(1, ahead.width(), horizon, 1)), dForecasts);
          tape.rewind();
          return dx;
        });
  }

  private void read(StepActivation state, Tensor forecast, Tensor dForecast, Tape tape) {
    Pass pass = tape.pass();
    Tensor h = state.value();
    pass.kernels().forEachTile(h.shape(), readout.forwardWork(h, forecast, pass));
    tape.keep(
        () -> {
          BiConsumer<Tile, Matrix> work =
              readout.backwardWork(h, forecast, dForecast, pass, true).andThen(state.sink());
          pass.kernels()
              .forEachTile(
                  h.shape(), tile -> work.accept(tile, tile.scratch(h.shape().channels())));
        });
  }
}
