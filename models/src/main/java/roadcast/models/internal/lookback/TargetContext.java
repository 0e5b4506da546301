package roadcast.models.internal.lookback;

import roadcast.models.FitContext;

/** The context of a fit in a run that may have several targets. */
public interface TargetContext extends FitContext {
  /**
   * How many features, from the first, are to be forecast. Only a {@link JointSpec} gets several.
   */
  int targets();

  /** Whether the first is the target that the run is ranked by, and that its settings describe. */
  boolean ranked();

  static int targets(FitContext context) {
    return context instanceof TargetContext own ? own.targets() : 1;
  }

  static boolean ranked(FitContext context) {
    return !(context instanceof TargetContext own) || own.ranked();
  }
}
