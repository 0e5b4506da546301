package roadcast.models.internal.neural.fit;

import java.util.Optional;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.Trainable;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Examples;
import roadcast.models.internal.warm.FineTuner;
import roadcast.models.internal.warm.WarmStart;

/** A network for a new fit, with the parameters of an earlier one. */
final class WarmNetwork {
  /** The share of the learning rate, where as many steps are new as the network has trained on. */
  private static final double PACE = 0.4;

  private static final double SLOWEST = 0.1;
  private static final double FASTEST = 0.5;

  /** The least share of that which is left to a fit with fewer steps than the earlier one. */
  private static final double ALONE = 0.25;

  private final WarmStart start;
  private final Blueprint blueprint;
  private final float[] parameters;

  private WarmNetwork(WarmStart start, Blueprint blueprint, float[] parameters) {
    this.start = start;
    this.blueprint = blueprint;
    this.parameters = parameters;
  }

  /** Empty unless the fit is an update's; and with a note, if the parameters do not suit it. */
  static Optional<WarmNetwork> of(NetworkSpec spec, FitContext context) {
    Optional<WarmStart> given = WarmStart.of(context);
    Optional<WarmNetwork> warm = given.flatMap(start -> of(spec, context, start));
    if (given.isPresent() && warm.isEmpty()) {
      context.note(
          "This neural model's weights are tied to the number and order of its nodes, which have changed. It cannot start warm, so it is fitted anew.");
    }
    return warm;
  }

  private static Optional<WarmNetwork> of(NetworkSpec spec, FitContext context, WarmStart start) {
    Blueprint earlier = Blueprint.load(spec, start.model());
    float[] values = earlier.parameters(start.model());
    boolean positional = ParameterTransfer.isPositional(earlier);
    if (start.keepsNodes(earlier.size().nodes()) && (positional || !start.rewired())) {
      ModelState prepared = earlier.prepared();
      spec.refresh(context, prepared);
      return Optional.of(
          new WarmNetwork(
              start, blueprint(spec, earlier.size(), earlier.scaler(), prepared), values));
    }
    if (positional) {
      return Optional.empty();
    }
    Blueprint fresh = Blueprint.of(spec, context);
    boolean perNode = spec.scaling(context) == TrainingSettings.Scaling.PER_NODE;
    Blueprint later =
        blueprint(spec, fresh.size(), scaler(earlier, fresh, start, perNode), fresh.prepared());
    return ParameterTransfer.of(earlier, values, later, start.donors())
        .map(moved -> new WarmNetwork(start, later, moved));
  }

  private static Blueprint blueprint(
      NetworkSpec spec, Dimensions size, Scaler scaler, ModelState prepared) {
    return new Blueprint(size, scaler, prepared, spec.design(size, scaler, prepared));
  }

  /** The weights were learned under the earlier scaling, so only a new node's own is new. */
  private static Scaler scaler(
      Blueprint earlier, Blueprint fresh, WarmStart start, boolean perNode) {
    int nodes = fresh.size().nodes();
    float[] offsets = fresh.scaler().offsets();
    float[] units = fresh.scaler().units();
    for (int at = 0; at < offsets.length; at++) {
      int place = perNode ? start.places().get(at % nodes) : 0;
      if (place != WarmStart.NEW) {
        offsets[at] = earlier.scaler().restore(at / nodes, place, 0);
        units[at] = earlier.scaler().unit(at / nodes, place);
      }
    }
    return new Scaler(nodes, offsets, units);
  }

  Blueprint blueprint() {
    return blueprint;
  }

  /** Those of a fit's examples that it trains on. */
  Examples examples(Examples all, NetworkSpec spec, FitContext context) {
    return Replay.of(all, spec, context, start);
  }

  /** Trains on from its parameters; the more is new to them, the further they may move. */
  void train(Trainable network, FitContext context) {
    network.setParameters(parameters);
    double pace = PACE * start.freshSteps() / start.earlierSteps();
    // Without the older steps to train on, it would forget what they taught.
    double history = Math.min(1, (double) context.trainingSteps() / start.earlierSteps());
    ((FineTuner) context.trainer())
        .fineTune(network, Math.max(SLOWEST, Math.min(FASTEST, pace)) * Math.max(ALONE, history));
  }
}
