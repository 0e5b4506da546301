package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.function.BiConsumer;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;

/** z = [terms of x, terms of h] W + b: the convolution within a recurrent cell. */
final class GateWeights {
  private final int inputRows;

  /** [term][input], then [term][unit], by output. */
  private final Parameter weights;

  private final Parameter bias;

  /** With a random bias. */
  GateWeights(String name, Reach reach, int inputs, int units, int outputs) {
    this(
        name,
        reach,
        inputs,
        units,
        Parameter.uniform(name + ".bias", 1, outputs, reach.terms() * (inputs + units)));
  }

  GateWeights(String name, Reach reach, int inputs, int units, Parameter bias) {
    int rows = reach.terms() * (inputs + units);
    this.inputRows = reach.terms() * inputs;
    this.weights = Parameter.uniform(name + ".weights", rows, bias.columns(), rows);
    this.bias = bias;
  }

  List<Parameter> parameters() {
    return List.of(weights, bias);
  }

  /** The work on a tile, given where its rows of z go. */
  BiConsumer<Tile, Matrix> forward(Signal x, Signal h, Pass pass) {
    List<Tensor> ofX = x.terms();
    List<Tensor> ofH = h.isZero() ? List.of() : h.terms();
    Matrix w = pass.value(weights);
    Matrix b = pass.value(bias);
    return (tile, z) -> {
      tile.affine(tile.of(ofX), ofInput(w), b, z);
      tile.addProducts(tile.of(ofH), ofState(w), z);
    };
  }

  /** The work on a tile, given its rows of the gradient of z. */
  BiConsumer<Tile, Matrix> backward(Signal x, Signal h, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix dw = pass.gradient(weights);
    Matrix db = pass.gradient(bias);
    return backward(x, ofInput(w), ofInput(dw))
        .andThen(backward(h, ofState(w), ofState(dw)))
        .andThen((tile, dz) -> tile.ops().addRows(dz, tile.sum(db)));
  }

  private static BiConsumer<Tile, Matrix> backward(Signal read, Matrix w, Matrix dw) {
    if (read.isZero()) {
      return (tile, dz) -> {};
    }
    List<Tensor> terms = read.terms();
    BiConsumer<Tile, Matrix> work = (tile, dz) -> tile.addWeightGradients(tile.of(terms), dz, dw);
    if (!read.needsGradient()) {
      return work;
    }
    Signal.Gradients into = read.termGradients();
    return work.andThen(
        (tile, dz) -> tile.inputGradients(dz, w, tile.of(into.terms()), into.filled()));
  }

  private Matrix ofInput(Matrix all) {
    return all.rows(0, inputRows);
  }

  private Matrix ofState(Matrix all) {
    return all.rows(inputRows, all.rows() - inputRows);
  }
}
