package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.function.BinaryOperator;
import roadcast.models.internal.neural.kernels.Shape;

/** A recurrent cell, whose weights all nodes share. */
interface Cell {
  List<Parameter> parameters();

  int units();

  /**
   * Starts a sequence of states of a shape.
   *
   * @return what takes an input and a state to the next state, and keeps the way back
   */
  BinaryOperator<Signal> start(Shape state, Tape tape);
}
