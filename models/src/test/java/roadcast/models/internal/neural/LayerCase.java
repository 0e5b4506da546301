package roadcast.models.internal.neural;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import roadcast.models.internal.neural.Formulas.Formula;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.SparseMatrix;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.GatedTemporalConv;
import roadcast.models.internal.neural.layers.GraphConv;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.LayerNorm;

/**
 * A layer with its formula and an input. A new layer needs one more entry in {@link #KINDS}.
 *
 * @param tolerance of single precision, as a share of the largest value compared
 */
record LayerCase(String name, Layer layer, Formula formula, Grid input, double tolerance) {
  private record Subject(Layer layer, Formula formula) {}

  /** Makes a layer for any input with up to {@code widest} channels. */
  private record Kind(String name, int widest, Function<Shape, Subject> maker) {}

  /** More columns than the fused kernels take at once. */
  private static final int WIDE = 2100;

  /** The side of a square matrix with more values than that. */
  private static final int SQUARE = 47;

  private static final double USUAL = 2e-5;
  private static final Shape ORDINARY = new Shape(5, 7, 3, 4);

  private static final List<Kind> KINDS =
      List.of(
          new Kind("dense", WIDE, x -> dense(x, 1)),
          new Kind("dense with ReLU", WIDE, x -> relu(x, 5)),
          new Kind("gated", SQUARE, x -> gated(x, 3, x.channels())),
          new Kind("gated, projected", WIDE, x -> gated(x, 2, 6)),
          new Kind("gated, squeezed", WIDE, LayerCase::squeezed),
          new Kind("Chebyshev", SQUARE, x -> chebyshev(x, 3)),
          new Kind("first-order", SQUARE, LayerCase::firstOrder),
          new Kind("layer norm", WIDE, LayerCase::layerNorm),
          new Kind("dropout", WIDE, x -> new Subject(new Dropout(0.4), (same, w) -> same)));

  private static List<Shape> shapes(int widest) {
    return List.of(
        ORDINARY,
        new Shape(4, 1, 3, 4),
        new Shape(4, 5, 1, 4),
        new Shape(4, 5, 3, 1),
        new Shape(1, 5, 3, 4),
        new Shape(3, 1, 1, 3),
        new Shape(1, 1, 1, 1),
        // Several tiles for each of three threads.
        new Shape(4, 37, 23, 3),
        new Shape(3, 3, widest == WIDE ? 2 : 50, widest));
  }

  static List<LayerCase> all() {
    List<LayerCase> cases = new ArrayList<>();
    for (Kind kind : KINDS) {
      for (Shape shape : shapes(kind.widest())) {
        cases.add(of(kind.name(), kind.maker().apply(shape), shape, 0, 1, USUAL));
      }
    }
    Shape x = ORDINARY;
    Shape few = new Shape(2, 2, 2, 3);
    cases.add(of("dense, wide output", relu(few, WIDE), few, 0, 1, USUAL));
    cases.add(of("gated, wide output", gated(few, 2, WIDE), few, 0, 1, USUAL));
    cases.add(of("gated, one output", gated(x, 3, 1), x, 0, 1, USUAL));
    cases.add(of("gated, kernel 1", gated(x, 1, x.channels()), x, 0, 1, USUAL));
    cases.add(of("gated, whole window", gated(x, x.steps(), 2), x, 0, 1, USUAL));
    cases.add(of("gated, saturated", gated(x, 3, x.channels()), x, 0, 300, 1e-4));
    for (int order : new int[] {1, 2, 8}) {
      cases.add(of("Chebyshev of order " + order, chebyshev(x, order), x, 0, 1, USUAL));
    }
    // Single precision holds a mean of 1,000 to 3e-5; a variance from raw squares would be 20% off.
    cases.add(of("layer norm, large mean", layerNorm(x), x, 1000, 1, 1e-3));
    cases.add(of("layer norm, constant input", layerNorm(x), x, 2, 0, USUAL));
    return cases;
  }

  private static LayerCase of(
      String name, Subject subject, Shape shape, double centre, double spread, double tolerance) {
    Grid input = Grid.random(shape, centre, spread, new SplittableRandom(1));
    return new LayerCase(name, subject.layer(), subject.formula(), input, tolerance);
  }

  private static Subject dense(Shape x, int outputs) {
    return new Subject(Dense.linear(x.channels(), outputs), Formulas.dense(outputs));
  }

  private static Subject relu(Shape x, int outputs) {
    return new Subject(
        Dense.relu(x.channels(), outputs), Formulas.rectified(Formulas.dense(outputs)));
  }

  private static Subject gated(Shape x, int kernel, int outputs) {
    int taps = Math.min(kernel, x.steps());
    return new Subject(
        new GatedTemporalConv(taps, x.channels(), outputs), Formulas.gated(taps, outputs));
  }

  private static Subject squeezed(Shape x) {
    int taps = Math.min(3, x.steps());
    return new Subject(
        new GatedTemporalConv(taps, x.channels(), 8).squeezedTo(3),
        Formulas.squeezed(Formulas.gated(taps, 8), 3));
  }

  private static Subject chebyshev(Shape x, int order) {
    SparseMatrix a = lopsided(x.nodes());
    return new Subject(GraphConv.chebyshev(a, x.channels(), order), Formulas.chebyshev(a, order));
  }

  private static Subject firstOrder(Shape x) {
    SparseMatrix a = lopsided(x.nodes());
    return new Subject(GraphConv.firstOrder(a, x.channels()), Formulas.firstOrder(a));
  }

  private static Subject layerNorm(Shape x) {
    return new Subject(new LayerNorm(x.nodes(), x.channels()), Formulas::layerNorm);
  }

  /** An operator that is not symmetric, so that a missing transposition shows. */
  private static SparseMatrix lopsided(int nodes) {
    return SparseMatrix.of(
        Roads.directed(nodes), node -> 0.4 - 0.3 * (node % 3), (from, to, weight) -> weight / 2);
  }

  @Override
  public String toString() {
    return name + " on " + input.shape;
  }
}
