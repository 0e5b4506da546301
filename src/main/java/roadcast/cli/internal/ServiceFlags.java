package roadcast.cli.internal;

import com.beust.jcommander.Parameter;
import java.time.Clock;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.http.ForecastServer;
import roadcast.serving.internal.http.ListenAddress;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.serving.internal.service.ServedRun;
import roadcast.training.Listener;

/** The flags that say where a service listens. */
public final class ServiceFlags {
  /** A service that takes requests, and what stops it. */
  public record Started(String url, Runnable stop) {}

  @Parameter(
      names = "--host",
      description = "The address to serve on (default: 127.0.0.1); any other needs ROADCAST_TOKEN")
  private @Nullable String host;

  @Parameter(
      names = "--port",
      description = "The port to serve on (default: 8080); 0 takes a free one")
  private @Nullable Integer port;

  public boolean areGiven() {
    return host != null || port != null;
  }

  /** Refuses an address that is not allowed. */
  public ListenAddress address() {
    return new ListenAddress(
        Objects.requireNonNullElse(host, "127.0.0.1"),
        Objects.requireNonNullElse(port, 8080),
        System.getenv(ListenAddress.TOKEN));
  }

  /** Starts a service, which runs until it is stopped. */
  public Started start(
      ServeOptions options, Playback.@Nullable Recording recording, Listener listener) {
    ForecastServer server =
        new ForecastServer(options, address(), recording, Clock.systemUTC(), listener);
    ServedRun.Description about = server.service().run().description();
    listener.note(
        "Serving "
            + about.model()
            + " for "
            + Words.count(about.nodes().size(), "node")
            + (about.synthetic() ? ", trained on synthetic data. " : ". ")
            + (options.state() == null && recording == null
                ? "Without --state, a restart loses the readings. "
                : "")
            + "Ctrl-C stops it.");
    return new Started(server.url(), server::close);
  }
}
