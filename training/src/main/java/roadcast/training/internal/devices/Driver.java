package roadcast.training.internal.devices;

/** The state of the NVIDIA driver. */
public sealed interface Driver {
  /** It started, and is new enough. */
  record Ready(String version) implements Driver {}

  /** It is absent, too old or would not start. The parts are those of a bad-input message. */
  record Unusable(String problem, String remedy) implements Driver {}
}
