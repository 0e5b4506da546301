package roadcast.models.internal.ensemble;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import roadcast.models.Compute;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.LookbackForecaster;

/** Fitted members, with their weights. */
record EnsembleForecaster(List<Forecaster> members, int horizon, MemberWeights weights)
    implements LookbackForecaster {
  private static final String HORIZON = "horizon";

  static EnsembleForecaster load(List<ModelSpec> specs, ModelState state, Compute compute) {
    List<Forecaster> members = new ArrayList<>();
    try {
      for (ModelSpec spec : specs) {
        members.add(spec.load(stateOf(members.size(), state), compute));
      }
      return new EnsembleForecaster(members, state.ints(HORIZON)[0], MemberWeights.load(state));
    } catch (RuntimeException e) {
      members.forEach(Forecaster::close);
      throw e;
    }
  }

  /** What a member saved, out of what its ensemble did. */
  static ModelState stateOf(int member, ModelState state) {
    String prefix = prefix(member);
    ModelState own = new ModelState();
    copy(state, own, name -> name.startsWith(prefix), name -> name.substring(prefix.length()));
    return own;
  }

  @Override
  public void save(ModelState state) {
    for (int member = 0; member < members.size(); member++) {
      ModelState own = new ModelState();
      members.get(member).save(own);
      copy(own, state, name -> true, prefix(member)::concat);
    }
    weights.save(state.putInts(HORIZON, horizon));
  }

  private static String prefix(int member) {
    return "member" + member + ".";
  }

  private static void copy(
      ModelState from, ModelState to, Predicate<String> wanted, UnaryOperator<String> rename) {
    from.floatNames().stream()
        .filter(wanted)
        .forEach(name -> to.putFloats(rename.apply(name), from.floats(name)));
    from.doubleNames().stream()
        .filter(wanted)
        .forEach(name -> to.putDoubles(rename.apply(name), from.doubles(name)));
    from.intNames().stream()
        .filter(wanted)
        .forEach(name -> to.putInts(rename.apply(name), from.ints(name)));
  }

  @Override
  public int history() {
    return members.stream().mapToInt(Forecaster::history).max().orElse(0);
  }

  @Override
  public int lookback() {
    return members.stream().mapToInt(LookbackForecaster::lookback).max().orElse(0);
  }

  @Override
  public long parameters() {
    return members.stream().mapToLong(member -> member.parameters() + horizon).sum();
  }

  @Override
  public Distribution forecast(Lookback past) {
    Predictions mean = new Predictions(past.readings().nodes().size(), past.size(), horizon);
    for (int member = 0; member < members.size(); member++) {
      Predictions own = LookbackForecaster.forecast(members.get(member), past, horizon).point();
      for (int window = 0; window < past.size(); window++) {
        float[] shares = weights.at(past.readings().timeline().time(past.origin(window)));
        for (int node = 0; node < mean.nodes(); node++) {
          for (int step = 0; step < horizon; step++) {
            float share = shares[step * members.size() + member] * own.get(node, window, step);
            mean.set(node, window, step, mean.get(node, window, step) + share);
          }
        }
      }
    }
    return Distribution.of(mean);
  }

  @Override
  public void close() {
    members.forEach(Forecaster::close);
  }
}
