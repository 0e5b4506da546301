package roadcast.models.internal.neural.kernels.cpu;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import roadcast.models.internal.neural.kernels.Normalization;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.cpu.RowCode.Vector;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Register;

/**
 * The operations of {@link MachineOps}. Each takes its matrices in the order that {@link Ops} does.
 */
enum RowFormula {
  ZERO(row -> row.along(() -> row.store(0, row.constant(0)))),
  COPY(unary(x -> x)),
  SUM(binary(Vector::plus)),
  SUBTRACT(binary(Vector::minus)),
  MULTIPLY(binary(Vector::times)),
  MULTIPLY_ADD(
      row -> row.along(() -> row.store(3, row.load(0).timesPlus(row.load(1), row.load(2))))),
  CENTRE_AND_SCALE(RowFormula::centreAndScale),
  SCALE(RowFormula::scale),
  RELU(unary(x -> x.atLeast(0))),
  RELU_BACKWARD(binary((y, dy) -> dy.times(y.times(1e38f).atMost(1)))),
  SIGMOID(unary(RowFormula::sigmoid)),
  SIGMOID_BACKWARD(binary((y, dy) -> dy.times(y.polynomial(1, -1)).times(y))),
  TANH(unary(RowFormula::tanh)),
  TANH_BACKWARD(binary((y, dy) -> dy.times(y.times(y).polynomial(1, -1)))),
  GATE(row -> row.along(() -> row.store(3, row.load(0).times(row.store(2, sigmoid(row.load(1))))))),
  GATE_BACKWARD(RowFormula::gateBackward),
  TANH_GATE(RowFormula::tanhGate),
  TANH_GATE_BACKWARD(RowFormula::tanhGateBackward),
  SOFTMAX(RowFormula::softmax),
  SOFTMAX_BACKWARD(RowFormula::softmaxBackward),
  STANDARDIZE(RowFormula::standardize),
  STANDARDIZE_BACKWARD(RowFormula::standardizeBackward);

  /**
   * Where the bits of {@link #SCALE}'s factor lie among the arguments; those of its shift follow.
   */
  static final int NUMBERS = 1 + RowCode.POINTERS.size();

  @SuppressWarnings("ImmutableEnumChecker") // The formulas have no state.
  private final Consumer<RowCode> formula;

  RowFormula(Consumer<RowCode> formula) {
    this.formula = formula;
  }

  /** Whether each value of its results depends on one column alone. Those come first. */
  boolean isElementwise() {
    return compareTo(SOFTMAX) < 0;
  }

  /** The formula on all rows. Its arguments are their number, and the matrices' addresses. */
  record Loop(RowFormula formula, int columns, List<Integer> strides)
      implements MachineCode.Routine {
    @Override
    public void write(X86Assembler x86) {
      x86.maskTo(columns % x86.lanes());
      x86.load(Register.R10, Register.RDI.at(0));
      List<Register> pointers = RowCode.POINTERS.subList(0, strides.size());
      for (int matrix = 0; matrix < pointers.size(); matrix++) {
        x86.load(pointers.get(matrix), Register.RDI.at(2 + 2 * matrix));
      }
      x86.countDown(
          Register.R10,
          () -> {
            formula.formula.accept(new RowCode(x86, columns));
            for (int matrix = 0; matrix < pointers.size(); matrix++) {
              x86.point(pointers.get(matrix), pointers.get(matrix).at(strides.get(matrix)));
            }
          });
    }
  }

  private static Consumer<RowCode> unary(UnaryOperator<Vector> function) {
    return row -> row.along(() -> row.store(1, function.apply(row.load(0))));
  }

  private static Consumer<RowCode> binary(BinaryOperator<Vector> function) {
    return row -> row.along(() -> row.store(2, function.apply(row.load(0), row.load(1))));
  }

  /** The fit of {@link VectorLoops#sigmoid}. */
  private static Vector sigmoid(Vector given) {
    Vector x = given.atMost(16).atLeast(-16);
    Vector u = x.copy().times(x);
    return x.times(u.polynomial(0.24999984f, 8.071031e-3f, 4.5919325e-5f, 4.4180947e-8f))
        .over(u.polynomial(1, 0.11561687f, 1.4852415e-3f, 3.70359e-6f, 9.468254e-10f))
        .plus(0.5f);
  }

  /** That of {@link VectorLoops#tanh}. */
  private static Vector tanh(Vector given) {
    Vector x = given.atMost(8).atLeast(-8);
    Vector u = x.copy().times(x);
    return x.times(u.polynomial(0.99999934f, 0.1291365f, 2.9388368e-3f, 1.1310322e-5f))
        .over(u.polynomial(1, 0.4624675f, 2.3763863e-2f, 2.3702976e-4f, 2.423873e-7f));
  }

  /** That of {@link VectorLoops#exp}. */
  private static Vector exp(Vector x) {
    Vector power =
        x.atLeast(-24)
            .times(1 / 32f)
            .polynomial(1, 1, 0.5f, 1 / 6f, 1 / 24f, 1 / 120f, 1 / 720f, 1 / 5040f);
    for (int squaring = 0; squaring < 5; squaring++) {
      power.times(power);
    }
    return power;
  }

  private static void centreAndScale(RowCode row) {
    row.along(
        () -> row.store(4, row.load(0).minus(row.load(1)).timesPlus(row.load(2), row.load(3))));
  }

  private static void scale(RowCode row) {
    Vector factor = row.spread(Register.RDI.at(2 * NUMBERS));
    Vector shift = row.spread(Register.RDI.at(2 * NUMBERS + 2));
    row.along(() -> row.store(1, row.load(0).timesPlus(factor, shift)));
  }

  /** On dy, s, y, dp and dq. */
  private static void gateBackward(RowCode row) {
    row.along(
        () -> {
          Vector dy = row.load(0);
          Vector dp = row.store(3, row.load(1).times(dy));
          row.store(4, dy.minus(dp).times(row.load(2)));
        });
  }

  /** On p, q, f, s and y. */
  private static void tanhGate(RowCode row) {
    row.along(
        () ->
            row.store(
                4, row.store(2, tanh(row.load(0))).times(row.store(3, sigmoid(row.load(1))))));
  }

  /** On dy, f, s, dp and dq. */
  private static void tanhGateBackward(RowCode row) {
    row.along(
        () -> {
          Vector f = row.load(1);
          Vector s = row.load(2);
          Vector gated = row.load(0).times(s);
          row.store(4, s.polynomial(1, -1).times(f).times(gated));
          row.store(3, f.times(f).polynomial(1, -1).times(gated));
        });
  }

  private static void softmax(RowCode row) {
    Vector largest = row.largest(() -> row.load(0));
    Vector sum = row.sum(() -> row.store(1, exp(row.load(0).minus(largest))));
    Vector share = row.constant(1).over(sum);
    row.along(() -> row.store(1, row.load(1).times(share)));
  }

  private static void softmaxBackward(RowCode row) {
    Vector sum = row.sum(() -> row.load(0).times(row.load(1)));
    row.along(() -> row.store(1, row.load(1).minus(sum).times(row.load(0))));
  }

  private static Vector mean(RowCode row, Supplier<Vector> term) {
    return row.sum(term).over(row.constant(row.columns()));
  }

  private static void standardize(RowCode row) {
    Vector mean = mean(row, () -> row.load(0));
    Vector variance =
        mean(
            row,
            () -> {
              Vector centred = row.load(0).minus(mean);
              return centred.times(centred);
            });
    Vector precision = row.constant(1).over(variance.plus((float) Normalization.EPSILON).root());
    row.storeSingle(2, precision);
    row.along(() -> row.store(1, row.load(0).minus(mean).times(precision)));
  }

  private static void standardizeBackward(RowCode row) {
    Vector plain = mean(row, () -> row.load(2));
    Vector weighted = mean(row, () -> row.load(2).times(row.load(0)));
    Vector precision = row.loadSingle(1);
    row.along(
        () ->
            row.store(
                2, row.load(2).minus(row.load(0).timesPlus(weighted, plain)).times(precision)));
  }
}
