package roadcast.serving.internal.http;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import roadcast.datasets.BadInputException;
import roadcast.training.internal.Mappers;

/** A refusal with its status, which is sent as RFC 9457's problem details. */
final class HttpProblem extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final String TYPE = "application/problem+json";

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
    to.status(status).contentType(TYPE).result(json());
  }

  /** Answers a request that is refused before it reaches a route. */
  static boolean sendForJetty(Request request, Response response, Callback sent) {
    HttpStatus status = HttpStatus.forStatus(response.getStatus());
    HttpProblem problem =
        new HttpProblem(
            status,
            "request",
            "it cannot be taken (" + request.getAttribute(ErrorHandler.ERROR_MESSAGE) + ")",
            "Send valid HTTP, whose address and headers have 8 KiB at most");
    response.getHeaders().put("Content-Type", TYPE).put("Connection", "close");
    response.write(true, ByteBuffer.wrap(problem.json()), sent);
    return true;
  }

  private byte[] json() {
    return Mappers.line(
            new Details(
                status.getMessage(),
                status.getCode(),
                String.valueOf(refusal.getMessage()),
                refusal.place(),
                refusal.problem(),
                refusal.remedy()))
        .getBytes(StandardCharsets.UTF_8);
  }
}
