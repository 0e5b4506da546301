package roadcast.serving.internal.service;

import roadcast.datasets.BadInputException;

/** A request that is in order, but cannot be met now. */
public final class ServiceFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why not. */
  public enum Reason {
    NO_FORECAST,
    NO_STORAGE
  }

  private final Reason reason;
  private final BadInputException refusal;

  ServiceFailure(Reason reason, BadInputException refusal) {
    super(refusal.getMessage(), refusal);
    this.reason = reason;
    this.refusal = refusal;
  }

  public Reason reason() {
    return reason;
  }

  /** The cause and the remedy. */
  public BadInputException refusal() {
    return refusal;
  }
}
