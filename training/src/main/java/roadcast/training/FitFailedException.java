package roadcast.training;

/**
 * Some subgraphs could not be fitted, through no fault of the input. The message names their logs.
 */
public final class FitFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Describes the failure. */
  public FitFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
