package roadcast.serving.internal.http;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.covariates.CovariateFeed;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.FeedReader;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.serving.internal.monitor.Alert;
import roadcast.serving.internal.service.CurrentForecast;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.Receipt;
import roadcast.serving.internal.service.ServedRun;
import roadcast.serving.internal.service.ServiceStatus;
import roadcast.training.internal.Mappers;

/** The routes under {@code /api/v1}. */
record ApiRoutes(ForecastService service, ServiceMetrics metrics, Semaphore bodies) {
  /** Headers have little room. */
  private static final int MOST_WARNINGS = 4;

  private enum Shown {
    OPEN,
    CLOSED
  }

  private record CovariateReceipt(Side kind, List<String> warnings) {}

  /** The {@code problem} is why the run's folder is not what is in service. */
  private record ModelAnswer(
      @JsonUnwrapped ServedRun.Description description,
      @Nullable LocalDateTime latest,
      int stepsHeld,
      @Nullable String problem) {}

  void addTo(RoutesConfig routes) {
    routes.post("/api/v1/readings", inTurn(this::readings));
    routes.post("/api/v1/covariates", inTurn(this::covariates));
    get(routes, "/api/v1/forecast", this::forecast);
    routes.post("/api/v1/forecast", inTurn(this::forecastFromBody));
    get(routes, "/api/v1/alerts", this::alerts);
    get(routes, "/api/v1/accuracy", this::accuracy);
    get(routes, "/api/v1/model", this::model);
  }

  /** Left to itself, Javalin answers HEAD with 200 and does not run the route. */
  static void get(RoutesConfig routes, String path, Handler handler) {
    routes.get(path, handler).head(path, handler);
  }

  private Handler inTurn(Handler withBody) {
    return context -> {
      bodies.acquire();
      try {
        withBody.handle(context);
      } finally {
        bodies.release();
      }
    };
  }

  static void send(Context to, Object answer) throws JsonProcessingException {
    to.contentType("application/json").result(Mappers.JSON.writeValueAsBytes(answer));
  }

  private void readings(Context context) throws JsonProcessingException {
    ReadNotes notes = new ReadNotes();
    FeedRows rows =
        new ApiRequest(context).taking(ApiRequest.TABLE_KEYS).readings(service.run(), notes);
    Receipt receipt = service.take(rows, notes.warnings());
    metrics.count(receipt);
    send(context, receipt);
  }

  private void covariates(Context context) throws JsonProcessingException {
    ApiRequest request = new ApiRequest(context).taking(List.of("kind"));
    List<Side> read = service.run().description().covariates();
    Require.that(
        !read.isEmpty(), "covariates", "the run reads no table of them", "Send only readings");
    List<Side> possible = request.choice("kind", read).map(List::of).orElse(read);
    byte[] table = request.table();
    Side side = possible.size() == 1 ? possible.get(0) : fitting(possible, table);
    send(context, new CovariateReceipt(side, service.take(sent(side, table))));
  }

  /** The one of the run's tables whose form a table has. */
  private Side fitting(List<Side> sides, byte[] table) {
    List<Side> fitting = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (Side side : sides) {
      service
          .fault(sent(side, table))
          .ifPresentOrElse(
              fault ->
                  faults.add(Words.of(side) + " (" + fault.place() + ": " + fault.problem() + ")"),
              () -> fitting.add(side));
    }
    Require.that(
        !fitting.isEmpty(),
        FeedReader.BODY,
        "it is read neither as " + String.join(" nor as ", faults),
        "Correct it; with ?kind=known or ?kind=past, the answer says how");
    Require.that(
        fitting.size() == 1,
        "kind",
        "the table suits both of the run's tables",
        "Add ?kind=known or ?kind=past");
    return fitting.get(0);
  }

  private static CovariateFeed.Sent sent(Side side, byte[] table) {
    return new CovariateFeed.Sent(side, FeedReader.BODY, table);
  }

  private void forecast(Context context) throws IOException {
    answer(new ApiRequest(context).taking(ApiRequest.QUERY_KEYS), service.forecast());
  }

  private void forecastFromBody(Context context) throws IOException {
    ApiRequest request =
        new ApiRequest(context)
            .taking(
                Stream.of(ApiRequest.QUERY_KEYS, ApiRequest.TABLE_KEYS)
                    .flatMap(List::stream)
                    .toList());
    ReadNotes notes = new ReadNotes();
    CurrentForecast forecast = service.forecast(request.readings(service.run(), notes));
    notes.warnings().stream().limit(MOST_WARNINGS).forEach(request::warn);
    answer(request, forecast);
  }

  private static void answer(ApiRequest request, CurrentForecast forecast) throws IOException {
    byte[] rows = forecast.json(request.query(forecast));
    forecast.warnings().stream().limit(MOST_WARNINGS).forEach(request::warn);
    // One write, where a result would be copied through a small buffer.
    HttpServletResponse response = request.context().contentType("application/json").res();
    response.setContentLength(rows.length);
    response.getOutputStream().write(rows);
  }

  private void alerts(Context context) throws JsonProcessingException {
    Optional<Shown> shown =
        new ApiRequest(context).taking(List.of("state")).choice("state", List.of(Shown.values()));
    ServiceStatus status = service.status();
    send(context, shown.orElse(Shown.OPEN) == Shown.OPEN ? status.alerts() : status.closed());
  }

  private void accuracy(Context context) throws JsonProcessingException {
    new ApiRequest(context).taking(List.of());
    send(context, service.status().accuracy());
  }

  private void model(Context context) throws JsonProcessingException {
    new ApiRequest(context).taking(List.of());
    ServiceStatus status = service.status();
    send(
        context,
        new ModelAnswer(
            service.run().description(),
            status.latest(),
            status.steps(),
            status.message(Alert.Kind.MODEL)));
  }
}
