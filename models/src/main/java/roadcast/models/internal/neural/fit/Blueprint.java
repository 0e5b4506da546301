package roadcast.models.internal.neural.fit;

import java.util.Set;
import java.util.function.Predicate;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.layers.Parameter;

/**
 * All of a network but its parameters' values: its sizes, its scaling, and what it took from the
 * data.
 */
public record Blueprint(
    Dimensions size, Scaler scaler, ModelState prepared, NetworkSpec.Design design) {
  private static final String DIMENSIONS = "dimensions";
  private static final String OFFSETS = "scaler.offsets";
  private static final String UNITS = "scaler.units";
  private static final String PARAMETERS = "parameters";

  /** For the training part of some readings. It allocates nothing for the network. */
  public static Blueprint of(NetworkSpec spec, FitContext context) {
    Readings training = context.training();
    Dimensions size =
        new Dimensions(
            training.nodes().size(),
            training.features().size(),
            context.window(),
            context.horizon());
    Scaler scaler =
        switch (spec.scaling(context)) {
          case STANDARD -> Scaler.standard(training, context.profile());
          case PER_NODE -> Scaler.perNode(training, context.profile());
          case MIN_MAX -> Scaler.minMax(training, context.profile());
          case NONE -> Scaler.none(training, context.profile());
        };
    ModelState prepared = spec.prepare(context);
    return new Blueprint(size, scaler, prepared, spec.design(size, scaler, prepared));
  }

  /** From what {@link #save} stored. */
  public static Blueprint load(NetworkSpec spec, ModelState state) {
    int[] sizes = state.ints(DIMENSIONS);
    Dimensions size = new Dimensions(sizes[0], sizes[1], sizes[2], sizes[3]);
    Scaler scaler = new Scaler(size.nodes(), state.floats(OFFSETS), state.floats(UNITS));
    ModelState prepared = copy(state, new ModelState());
    return new Blueprint(size, scaler, prepared, spec.design(size, scaler, prepared));
  }

  /** The values that were stored with it, in the order of its graph's parameters. */
  public float[] parameters(ModelState state) {
    float[] values = state.floats(PARAMETERS);
    Require.that(
        values.length == design.graph().parameters().stream().mapToLong(Parameter::length).sum(),
        "stored model",
        "its " + values.length + " parameters do not fit its settings",
        "Train the run again");
    return values;
  }

  void save(float[] parameters, ModelState state) {
    copy(prepared, state)
        .putInts(DIMENSIONS, size.nodes(), size.features(), size.window(), size.horizon())
        .putFloats(OFFSETS, scaler.offsets())
        .putFloats(UNITS, scaler.units())
        .putFloats(PARAMETERS, parameters);
  }

  /** Copies the arrays that a network prepared. */
  private static ModelState copy(ModelState from, ModelState to) {
    Predicate<String> prepared =
        Predicate.not(Set.of(DIMENSIONS, OFFSETS, UNITS, PARAMETERS)::contains);
    from.floatNames().stream()
        .filter(prepared)
        .forEach(name -> to.putFloats(name, from.floats(name)));
    from.doubleNames().forEach(name -> to.putDoubles(name, from.doubles(name)));
    from.intNames().stream().filter(prepared).forEach(name -> to.putInts(name, from.ints(name)));
    return to;
  }
}
