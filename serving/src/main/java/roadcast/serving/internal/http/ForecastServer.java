package roadcast.serving.internal.http;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.router.Endpoint;
import io.javalin.util.JavalinException;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.RunWatcher;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.serving.internal.service.ServiceFailure;
import roadcast.training.Listener;

/** A service on its port, with the threads that watch its run and play a recording. */
public final class ForecastServer implements AutoCloseable {
  private static final Duration WATCH_EVERY = Duration.ofSeconds(1);

  /** The bodies that are read at a time, since each takes several times its size to parse. */
  private static final int MOST_BODIES = 8;

  private static final int MOST_THREADS = 64;

  private record Health(String status) {}

  private final ListenAddress address;
  private final Listener listener;
  private final ServiceMetrics metrics = new ServiceMetrics();
  private final ForecastService service;
  private final Javalin server;
  private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(2);

  /** Returns once it takes requests. */
  public ForecastServer(
      ServeOptions options,
      ListenAddress address,
      Playback.@Nullable Recording recording,
      Clock clock,
      Listener listener) {
    this.address = address;
    this.listener = listener;
    ServeOptions own = recording == null ? options : options.besideRecording();
    service = new ForecastService(own, clock, listener, metrics::count);
    try {
      metrics.watch(service);
      Playback replay =
          recording == null ? null : new Playback(recording, options, service, listener);
      server = listen(Javalin.create(config -> configure(config, replay)), address);
      RunWatcher watcher = new RunWatcher(options.run(), service, listener);
      long every = WATCH_EVERY.toNanos();
      var unused = timers.scheduleWithFixedDelay(watcher::check, every, every, NANOSECONDS);
      unused = timers.scheduleWithFixedDelay(service::checkFeed, every, every, NANOSECONDS);
      if (replay != null) {
        every = replay.period().toNanos();
        unused = timers.scheduleWithFixedDelay(() -> play(replay), every, every, NANOSECONDS);
      }
    } catch (RuntimeException e) {
      service.close();
      throw e;
    }
  }

  private static Javalin listen(Javalin server, ListenAddress address) {
    try {
      return server.start(address.host(), address.port());
    } catch (JavalinException e) {
      throw new BadInputException(
          address.toString(),
          "it cannot be listened on (" + ExceptionUtils.getRootCause(e).getMessage() + ")",
          "Give another --port or --host; --port 0 takes a free one",
          e);
    }
  }

  /** An exception ends the timer. */
  private void play(Playback replay) {
    try {
      replay.advance();
    } catch (RuntimeException e) {
      listener.warning("The replay has stopped. " + e.getMessage());
      throw e;
    }
    if (replay.hasEnded()) {
      listener.note("The replay has ended. The service goes on.");
      throw new CancellationException();
    }
  }

  private void configure(JavalinConfig config, @Nullable Playback replay) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.http.prefer405over404 = true;
    config.router.ignoreTrailingSlashes = false;
    config.jetty.threadPool = new QueuedThreadPool(MOST_THREADS, 4);
    config.jetty.modifyServer(jetty -> jetty.setErrorHandler(HttpProblem::sendForJetty));
    config.requestLogger.http(
        (context, millis) -> metrics.time(route(context), context.statusCode(), millis));
    AccessRules access = new AccessRules(address.token());
    RoutesConfig routes = config.routes;
    routes.before(access::check);
    new ApiRoutes(service, metrics, new Semaphore(MOST_BODIES, true)).addTo(routes);
    new PageRoutes(service, access, replay).addTo(routes);
    ApiRoutes.get(routes, "/healthz", context -> ApiRoutes.send(context, new Health("ok")));
    ApiRoutes.get(
        routes,
        "/metrics",
        context ->
            context
                .contentType("text/plain; version=0.0.4; charset=utf-8")
                .result(metrics.scrape()));
    ApiRoutes.get(
        routes,
        "/openapi.json",
        context ->
            context
                .contentType("application/json")
                .result(requireNonNull(ForecastServer.class.getResourceAsStream("openapi.json"))));
    routes.exception(
        HttpResponseException.class, (e, context) -> problem(e, context).send(context));
    routes.exception(Exception.class, (e, context) -> problem(e, context).send(context));
  }

  private static String route(Context context) {
    Endpoint matched = context.endpoints().lastHttpEndpoint();
    return matched == null ? "other" : matched.method + " " + matched.path;
  }

  private HttpProblem problem(Exception e, Context context) {
    if (e instanceof HttpProblem known) {
      return known;
    }
    if (e instanceof BadInputException refusal) {
      return new HttpProblem(HttpStatus.BAD_REQUEST, refusal);
    }
    if (e instanceof ServiceFailure failure) {
      return new HttpProblem(
          switch (failure.reason()) {
            case NO_FORECAST -> HttpStatus.CONFLICT;
            case NO_STORAGE -> HttpStatus.INSUFFICIENT_STORAGE;
          },
          failure.refusal());
    }
    String place = context.method() + " " + Words.quote(context.path());
    if (e instanceof HttpResponseException route) {
      return new HttpProblem(
          HttpStatus.forStatus(route.getStatus()),
          place,
          "there is no such route",
          "See /openapi.json");
    }
    listener.warning(place + " failed: " + e);
    return new HttpProblem(
        HttpStatus.INTERNAL_SERVER_ERROR, place, "the service failed", "See its log");
  }

  /** As in http://127.0.0.1:8080. */
  public String url() {
    return address.url(server.port());
  }

  public ForecastService service() {
    return service;
  }

  @Override
  public void close() {
    // Without an interrupt, which would close a file that is being written.
    timers.shutdown();
    try (service) {
      server.stop();
      timers.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
