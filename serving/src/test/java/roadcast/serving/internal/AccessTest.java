package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static roadcast.serving.internal.Served.table;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.serving.internal.http.ListenAddress;
import roadcast.serving.internal.service.ServeOptions;

class AccessTest {
  @TempDir private static Path trained;
  private static Path run;

  @BeforeAll
  static void train() throws IOException {
    run = Served.train(trained);
  }

  /** The status line of a request that the JDK's client would not send. */
  private static String raw(Served served, String head) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(served.server.url()).getPort())) {
      socket.getOutputStream().write((head + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
      return new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII);
    }
  }

  @Test
  void onlyTheLoopbackNeedsNoToken() {
    for (String host :
        List.of("0.0.0.0", "::", "example.org", "127.0.0.1.example.org", "127.0.0.999")) {
      assertThatThrownBy(() -> new ListenAddress(host, 0, null))
          .hasMessageContaining("ROADCAST_TOKEN");
      assertThat(new ListenAddress(host, 0, "secret").toString()).doesNotContain("secret");
    }
    assertThatThrownBy(() -> new ListenAddress("localhost", 0, "")).hasMessageContaining("empty");
    assertThat(new ListenAddress("::1", 80, null)).hasToString("http://[::1]:80");
  }

  @Test
  void anotherSitesPageCanNeitherReadNorPost() throws IOException {
    try (Served served = new Served(run)) {
      String readings = "/api/v1/readings";
      served
          .post(readings, "text/csv", table(0, 9), "Origin", "http://example.org")
          .refused(403, "another site");
      served.post(readings, "text/csv", table(0, 9), "Origin", "null").refused(403, "another site");
      served.get("/api/v1/model", "Sec-Fetch-Site", "same-site").refused(403, "another site");
      served
          .get("/", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "iframe")
          .refused(403, "another site");
      assertThat(raw(served, "GET /api/v1/model HTTP/1.1\r\nHost: example.org")).endsWith("403");
      assertThat(served.get("/api/v1/model").json().get("steps_held").asInt()).isZero();

      served.post(readings, "text/csv", table(0, 9), "Origin", served.server.url()).json();
      assertThat(
              served
                  .get("/", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document")
                  .status())
          .isEqualTo(200);
    }
  }

  @Test
  void aBodyOverTheLimitIsRefusedBeforeItIsSent() throws IOException {
    try (Served served = new Served(run)) {
      String head =
          "POST /api/v1/readings HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/csv\r\n";
      assertThat(raw(served, head + "Content-Length: " + ((32 << 20) + 1))).endsWith("413");
    }
  }

  @Test
  void aTokenGuardsEveryRouteButHealth() {
    try (Served served = new Served(new ServeOptions(run, null), "se+cret", 0, null)) {
      for (String path :
          List.of("/api/v1/model", "/metrics", "/openapi.json", "/live", "/nothing")) {
        served.get(path).refused(401, "token");
        served.get(path, "Authorization", "Bearer secret").refused(401, "token");
      }
      served.csv(table(0, 9)).refused(401, "token");
      served.get("/healthz").json();
      assertThat(served.head("/").status()).isEqualTo(401);
      served.get("/api/v1/model", "Authorization", "Bearer se+cret").json();
      assertThat(served.get("/").status()).isEqualTo(401);
      assertThat(served.get("/").response().body()).contains("Sign in").doesNotContain("onerror");

      String form = "application/x-www-form-urlencoded";
      assertThat(served.post("/sign-in", form, "token=secret").status()).isEqualTo(401);
      String cookie =
          served
              .post("/sign-in", form, "token=se%2Bcret")
              .response()
              .headers()
              .firstValue("Set-Cookie")
              .orElseThrow();
      assertThat(cookie).contains("HttpOnly", "SameSite=Strict").doesNotContain("cret");
      served.get("/live", "Cookie", cookie.substring(0, cookie.indexOf(';'))).json();
    }
  }
}
