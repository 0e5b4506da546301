package roadcast.serving.internal.http;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.monitor.Alert;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.Receipt;

/** What {@code /metrics} tells Prometheus. */
final class ServiceMetrics {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  /** Adds the gauges. */
  void watch(ForecastService service) {
    new JvmMemoryMetrics().bindTo(registry);
    gauge(
        "idle.seconds",
        "Since a reading last moved the history on",
        () -> service.idle().toSeconds());
    gauge("history.steps", "The steps that are held", () -> service.status().steps());
    gauge("mae.day", "The last day's error", () -> service.status().accuracy().day().mae());
    gauge("mae.week", "The last week's error", () -> service.status().accuracy().week().mae());
    gauge(
        "mae.validation",
        "Validation's error",
        () -> service.status().accuracy().validation().mae());
    gauge(
        "coverage.week",
        "The percentage of the last week's readings within their 90% intervals",
        () -> service.status().accuracy().week().coverage());
    for (Alert.Kind kind : Alert.Kind.values()) {
      Gauge.builder(
              "roadcast.alerts.open",
              () ->
                  service.status().alerts().stream().filter(alert -> alert.kind() == kind).count())
          .tag("kind", Words.of(kind))
          .register(registry);
    }
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder("roadcast." + name, value).description(description).register(registry);
  }

  void count(Alert opened) {
    registry.counter("roadcast.alerts.opened", "kind", Words.of(opened.kind())).increment();
  }

  void count(Receipt receipt) {
    registry.counter("roadcast.readings", "outcome", "accepted").increment(receipt.accepted());
    registry.counter("roadcast.readings", "outcome", "too-late").increment(receipt.tooLate());
  }

  /** The route is one of a fixed few, as every value of a label takes memory for good. */
  void time(String route, int status, float millis) {
    registry
        .timer("roadcast.requests", "route", route, "status", String.valueOf(status))
        .record((long) (millis * 1e6), TimeUnit.NANOSECONDS);
  }

  String scrape() {
    return registry.scrape();
  }
}
