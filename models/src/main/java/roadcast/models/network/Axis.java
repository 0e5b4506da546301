package roadcast.models.network;

/** An axis of a {@link Variable} along which its values can be mixed. */
public enum Axis {
  /** Time, oldest first. */
  STEPS,
  /** The sensors or links. */
  NODES
}
