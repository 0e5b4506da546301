package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.training.Experiment;
import roadcast.training.internal.run.StoredRun;

/** Whatever the server does, the work is done, with one warning. */
class TrackingFaultsTest extends ComparisonTestBase {
  private final List<String> logins = new CopyOnWriteArrayList<>();
  private @Nullable HttpServer mock;

  @AfterEach
  void stop() {
    if (mock != null) {
      mock.stop(0);
    }
  }

  /** The host and port of a server that has one answer to everything. */
  private String serve(int status, String body) throws IOException {
    mock = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    mock.createContext(
        "/",
        exchange -> {
          logins.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
          byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(status, bytes.length);
          exchange.getResponseBody().write(bytes);
          exchange.close();
        });
    mock.start();
    return "127.0.0.1:" + mock.getAddress().getPort();
  }

  private List<String> aboutMlflow() {
    return warnings.stream().filter(warning -> warning.contains("MLflow")).toList();
  }

  @Test
  void aServerThatIsDownCostsABenchmarkOneWarning() throws IOException {
    String address = "http://127.0.0.1:" + LocalMlflow.freePort();

    Benchmark.Result result = Benchmark.run(on(LAST, MEAN, "tracking.mlflow=" + address), out);

    assertThat(result.succeeded()).isTrue();
    assertThat(aboutMlflow()).singleElement().asString().contains(address);
  }

  @ParameterizedTest
  @CsvSource({
    "200, <html>A home page</html>, does not answer as MLflow does",
    "503, Restarting, status 503: Restarting"
  })
  void anotherAnswerIsNamed(int status, String body, String problem) throws IOException {
    on("model.type=last-value", "tracking.mlflow=http://" + serve(status, body)).train(out);

    assertThat(aboutMlflow()).singleElement().asString().contains(problem);
  }

  @Test
  void aPasswordGoesToTheServerAndNowhereElse() throws IOException {
    Experiment plain = on("model.type=last-value");
    String server = serve(401, "No");

    plain.with("tracking.mlflow=http://ann:s3cr@t+%2F%@" + server + "/#/runs").train(out);

    byte[] login = "ann:s3cr@t+/%".getBytes(StandardCharsets.UTF_8);
    assertThat(logins).containsExactly("Basic " + Base64.getEncoder().encodeToString(login));
    assertThat(aboutMlflow()).singleElement().asString().contains("login").doesNotContain("s3cr");
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
            .doesNotContain("s3cr", server);
      }
    }
    String digest = StoredRun.open(out).digest();
    plain.train(out);
    assertThat(StoredRun.open(out).digest()).isEqualTo(digest);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "127.0.0.1:1",
        "ann:s3cr@127.0.0.1:1",
        "http://ann:s3cr/t@127.0.0.1:1",
        "http://127.0.0.1:1?key=s3cr",
        "http://127.0.0.1:99999",
        "file:./mlruns"
      })
  void whatIsNoAddressIsRefusedWithoutQuotingIt(String address) {
    assertThatThrownBy(() -> on("tracking.mlflow='" + address + "'").train(out))
        .hasMessageStartingWith("tracking.mlflow: it is not the address")
        .hasMessageNotContaining("s3cr");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tracking=ann:s3cr@127.0.0.1:1",
        "tracking=http://s3cr@127.0.0.1:1",
        "tracking={mlflow: http://ann:a,s3cr@127.0.0.1:1}",
        "tracking={mlflow: http://ann:a,s3cr,b@127.0.0.1:1}",
        "tracking={mlflow:http://ann:s3cr.t@127.0.0.1:1}",
        "tracking.mlflow=[ann:s3cr@127.0.0.1:1]",
        "tracking.mlflow=http://ann: s3cr@127.0.0.1:1"
      })
  void aLoginThatYamlSplitsOrMisplacesIsNotQuoted(String override) {
    assertThatThrownBy(() -> on(override).train(out))
        .hasMessageStartingWith("tracking: it has an @")
        .hasMessageNotContaining("s3cr");
  }

  @Test
  void norIsOneInAnOverrideWithoutItsEqualsSign() {
    assertThatThrownBy(() -> on("tracking.mlflow:http://s3cr@127.0.0.1:1").train(out))
        .hasMessageStartingWith("'tracking.mlflow ***@127.0.0.1:1': it is not an override");
  }

  @Test
  void trackingThatHasNoEffectIsPointedOut() {
    Benchmark.run(on(LAST, "tracking.experiment=a", "models.last.tracking.experiment=b"), out);

    assertThat(warnings)
        .contains("tracking.experiment has no effect, since tracking.mlflow is not set.")
        .anyMatch(warning -> warning.startsWith("For 'last', tracking has no effect"));
  }
}
