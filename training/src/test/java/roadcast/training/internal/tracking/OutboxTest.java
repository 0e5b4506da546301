package roadcast.training.internal.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.RemarkRecorder;
import roadcast.training.internal.settings.TrackingSettings;

class OutboxTest {
  /** It finds the experiment, and always has a further page of runs. */
  private static final byte[] ANSWER =
      "{\"experiment\": {\"experiment_id\": \"1\"}, \"next_page_token\": \"more\"}"
          .getBytes(StandardCharsets.UTF_8);

  @Test
  @Timeout(60)
  void theEndDoesNotWaitForEverOnAServerThatKeepsAnswering() throws IOException {
    HttpServer mock =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    mock.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, ANSWER.length);
          exchange.getResponseBody().write(ANSWER);
          exchange.close();
        });
    mock.start();
    try {
      String address = "http://127.0.0.1:" + mock.getAddress().getPort();
      RemarkRecorder heard = new RemarkRecorder(Listener.SILENT);
      Outbox outbox = new Outbox(new TrackingSettings(address, null, "city"), Map.of(), heard);
      outbox.add(new TrackedRun(outbox, null, "family/run", "run", Map.of()));

      outbox.close(Duration.ofSeconds(1));

      assertThat(heard.remarks().warnings()).singleElement().asString().contains("in time");
    } finally {
      mock.stop(0);
    }
  }
}
