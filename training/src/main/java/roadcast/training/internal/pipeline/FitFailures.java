package roadcast.training.internal.pipeline;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.training.FitFailedException;
import roadcast.training.internal.jobs.ExecutorType.Failure;

/** Words the failures of a fit's jobs as one exception. */
final class FitFailures {
  private FitFailures() {}

  /** Bad input if every part that failed was refused; otherwise a line for each. */
  static RuntimeException explain(List<Failure> failures, int parts) {
    List<Failure> ordered =
        failures.stream().sorted(Comparator.comparingInt(failure -> failure.job().part())).toList();
    Optional<Failure> crash =
        ordered.stream()
            .filter(failure -> !(failure.cause() instanceof BadInputException))
            .findFirst();
    if (crash.isPresent()) {
      return new FitFailedException(
          ordered.stream().map(FitFailures::describe).collect(Collectors.joining("\n"))
              + "\nFinished work is kept; the same command resumes the run.",
          crash.get().cause());
    }
    BadInputException first = (BadInputException) ordered.get(0).cause();
    long alike =
        ordered.stream()
            .filter(
                failure -> first.problem().equals(((BadInputException) failure.cause()).problem()))
            .count();
    String more = alike > 1 ? " and " + (alike - 1) + " more" : "";
    String where =
        alike == parts ? "" : " (in subgraph " + ordered.get(0).job().part() + more + ")";
    return new BadInputException(first.place(), first.problem() + where, first.remedy(), first);
  }

  private static String describe(Failure failure) {
    int part = failure.job().part();
    String cause = failure.cause().getMessage();
    return failure.cause() instanceof BadInputException
        ? "Subgraph " + part + " was refused: " + cause
        : "Subgraph "
            + part
            + " failed "
            + Words.count(failure.attempts(), "time")
            + ": "
            + cause
            + ". Its log is "
            + failure.job().log()
            + ".";
  }
}
