package roadcast.datasets;

import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Passwords;

/**
 * Data, settings or a stored run that cannot be used. It is the only exception that Roadcast throws
 * for bad input, and its message reads "place: problem. Remedy."
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String place;
  private final String problem;
  private final String remedy;

  /**
   * Describes bad input. None of the three parts ends in a full stop.
   *
   * @param place the file and line, or the key, at fault
   * @param problem what is wrong there
   * @param remedy what to do about it, as a sentence
   */
  public BadInputException(String place, String problem, String remedy) {
    this(place, problem, remedy, null);
  }

  /** Describes bad input that another exception revealed. */
  public BadInputException(String place, String problem, String remedy, @Nullable Throwable cause) {
    super(
        Passwords.conceal(place)
            + ": "
            + Passwords.conceal(problem)
            + ". "
            + Passwords.conceal(remedy)
            + (remedy.endsWith("?") ? "" : "."),
        // A cause would repeat the password in a stack trace.
        Passwords.conceal(place).equals(place) ? cause : null);
    this.place = Passwords.conceal(place);
    this.problem = Passwords.conceal(problem);
    this.remedy = Passwords.conceal(remedy);
  }

  /** The file and line, or the key, at fault. */
  public String place() {
    return place;
  }

  /** What is wrong. */
  public String problem() {
    return problem;
  }

  /** What to do about it. */
  public String remedy() {
    return remedy;
  }
}
