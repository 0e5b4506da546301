package roadcast.serving.internal.http;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.nio.charset.StandardCharsets;
import roadcast.datasets.BadInputException;
import roadcast.training.internal.Mappers;

/** A refusal with its status, which is sent as RFC 9457's problem details. */
final class HttpProblem extends RuntimeException {
  private static final long serialVersionUID = 1;

  private record Details(
      String title, int status, String detail, String place, String cause, String remedy) {}

  private final HttpStatus status;
  private final BadInputException refusal;

  HttpProblem(HttpStatus status, BadInputException refusal) {
    super(refusal.getMessage(), refusal);
    this.status = status;
    this.refusal = refusal;
  }

  HttpProblem(HttpStatus status, String place, String problem, String remedy) {
    this(status, new BadInputException(place, problem, remedy));
  }

  void send(Context to) {
    to.status(status)
        .contentType("application/problem+json")
        .result(
            Mappers.line(
                    new Details(
                        status.getMessage(),
                        status.getCode(),
                        String.valueOf(refusal.getMessage()),
                        refusal.place(),
                        refusal.problem(),
                        refusal.remedy()))
                .getBytes(StandardCharsets.UTF_8));
  }
}
