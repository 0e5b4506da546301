package roadcast.models.internal.neural.kernels.cpu;

import java.util.List;
import roadcast.models.internal.neural.kernels.Matrix;

/** One thread's arithmetic as {@link MachineCode}, which spares the copies to the heap and back. */
final class MachineOps extends FusedOps {
  private final MachineCode code;
  private final long[] arguments = new long[RowFormula.NUMBERS + 2];

  MachineOps(MachineCode code, HeapBuffers buffers, Matrix ones) {
    super(buffers, ones);
    this.code = code;
  }

  /** The first matrix gives the size. Rows that fill no whole vectors go as one, if they can. */
  private void run(RowFormula formula, Matrix... matrices) {
    Matrix first = matrices[0];
    boolean asOne = formula.isElementwise() && first.columns() % code.lanes() != 0;
    Integer[] strides = new Integer[matrices.length];
    for (int place = 0; place < matrices.length; place++) {
      arguments[1 + place] = Blas.address(matrices[place]);
      strides[place] = matrices[place].stride();
      asOne &= matrices[place].stride() == first.columns();
    }
    arguments[0] = asOne ? 1 : first.rows();
    if (first.length() > 0) {
      int columns = asOne ? first.length() : first.columns();
      code.run(new RowFormula.Loop(formula, columns, List.of(strides)), arguments);
    }
  }

  private static Matrix left(Matrix both) {
    return both.columns(0, both.columns() / 2);
  }

  private static Matrix right(Matrix both) {
    return both.columns(both.columns() / 2, both.columns() / 2);
  }

  @Override
  public void scale(Matrix x, double factor, double shift, Matrix y) {
    arguments[RowFormula.NUMBERS] = Float.floatToRawIntBits((float) factor);
    arguments[RowFormula.NUMBERS + 1] = Float.floatToRawIntBits((float) shift);
    run(RowFormula.SCALE, x, y);
  }

  @Override
  public void zero(Matrix matrix) {
    run(RowFormula.ZERO, matrix);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    run(RowFormula.COPY, from, to);
  }

  @Override
  public void sum(Matrix a, Matrix b, Matrix out) {
    run(RowFormula.SUM, a, b, out);
  }

  @Override
  public void subtract(Matrix a, Matrix b, Matrix out) {
    run(RowFormula.SUBTRACT, a, b, out);
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    run(RowFormula.MULTIPLY, a, b, out);
  }

  @Override
  public void multiplyAdd(Matrix a, Matrix b, Matrix c, Matrix out) {
    run(RowFormula.MULTIPLY_ADD, a, b, c, out);
  }

  @Override
  public void centreAndScale(Matrix a, Matrix b, Matrix c, Matrix d, Matrix out) {
    run(RowFormula.CENTRE_AND_SCALE, a, b, c, d, out);
  }

  @Override
  public void relu(Matrix matrix) {
    run(RowFormula.RELU, matrix, matrix);
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    run(RowFormula.RELU_BACKWARD, output, gradient, gradient);
  }

  @Override
  public void sigmoid(Matrix x, Matrix y) {
    run(RowFormula.SIGMOID, x, y);
  }

  @Override
  public void sigmoidBackward(Matrix y, Matrix dy, Matrix dx) {
    run(RowFormula.SIGMOID_BACKWARD, y, dy, dx);
  }

  @Override
  public void tanh(Matrix x, Matrix y) {
    run(RowFormula.TANH, x, y);
  }

  @Override
  public void tanhBackward(Matrix y, Matrix dy, Matrix dx) {
    run(RowFormula.TANH_BACKWARD, y, dy, dx);
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    run(RowFormula.GATE, left(pq), right(pq), s, y);
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    run(RowFormula.GATE_BACKWARD, dy, s, y, left(dpq), right(dpq));
  }

  @Override
  public void tanhGate(Matrix pq, Matrix f, Matrix s, Matrix y) {
    run(RowFormula.TANH_GATE, left(pq), right(pq), f, s, y);
  }

  @Override
  public void tanhGateBackward(Matrix dy, Matrix f, Matrix s, Matrix dpq) {
    run(RowFormula.TANH_GATE_BACKWARD, dy, f, s, left(dpq), right(dpq));
  }

  @Override
  public void softmax(Matrix x, Matrix y) {
    run(RowFormula.SOFTMAX, x, y);
  }

  @Override
  public void softmaxBackward(Matrix y, Matrix gradient) {
    run(RowFormula.SOFTMAX_BACKWARD, y, gradient);
  }

  @Override
  public void standardize(Matrix x, Matrix z, Matrix precision) {
    run(RowFormula.STANDARDIZE, x, z, precision);
  }

  @Override
  public void standardizeBackward(Matrix z, Matrix precision, Matrix gradient) {
    run(RowFormula.STANDARDIZE_BACKWARD, z, precision, gradient);
  }
}
