package roadcast.datasets.internal.fetch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.FetchFailedException;

/** Every address here is that of a server which the test starts on loopback. */
class FetcherTest implements Fetcher.Events {
  private static final byte[] TABLE = "1,2\n3,4\n5,6\n".getBytes(UTF_8);

  @TempDir Path folder;
  private HttpServer server;
  private String base;
  private Duration timeout = Duration.ofMinutes(1);
  private Map<String, String> environment = Map.of();
  private Download download;

  /** The server's answers, in order. */
  private final Queue<HttpHandler> answers = new ConcurrentLinkedQueue<>();

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final List<String> heard = new CopyOnWriteArrayList<>();

  @BeforeEach
  void start() throws IOException {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String range = exchange.getRequestHeaders().getFirst("Range");
          requests.add(exchange.getRequestURI() + (range == null ? "" : " " + range));
          answers.remove().handle(exchange);
        });
    server.start();
    base = "http://127.0.0.1:" + server.getAddress().getPort();
    download = Download.withMd5(base + "/v.csv", DigestUtils.md5Hex(TABLE));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Override
  public void note(String message) {
    heard.add(message);
  }

  @Override
  public void progress(String file, long bytes, long total) {
    heard.add(file + " " + bytes + "/" + total);
  }

  private void answer(int status, byte[] body, String... header) {
    answers.add(exchange -> send(exchange, status, body, header));
  }

  private static void send(HttpExchange exchange, int status, byte[] body, String... header)
      throws IOException {
    try (exchange) {
      if (header.length > 0) {
        exchange.getResponseHeaders().add(header[0], header[1]);
      }
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  /** Promises {@code length} bytes, sends the first four of the table, and hangs up. */
  private void cutOff(long length) {
    answers.add(
        exchange -> {
          exchange.sendResponseHeaders(200, length);
          exchange.getResponseBody().write(TABLE, 0, 4);
          exchange.getResponseBody().flush();
          throw new IOException("hung up");
        });
  }

  private PublicDataset dataset() {
    return new PublicDataset(
        "town", "the town", List.of(download), Catalogue.find("pems08", "").usual());
  }

  private Path fetch(String from) {
    Downloader downloader = new Downloader(environment, timeout, Duration.ZERO, this);
    return new Fetcher(dataset(), folder, downloader).fetch(from);
  }

  private void assertFetched(String... expectedRequests) {
    assertThat(fetch(null).toFile().list()).containsOnly(".lock", "v.csv");
    assertThat(dataset().readings(folder)).hasBinaryContent(TABLE);
    assertThat(requests).containsExactly(expectedRequests);
  }

  private void assertFails(String problem) {
    assertThatThrownBy(() -> fetch(null))
        .isInstanceOf(FetchFailedException.class)
        .hasMessageContainingAll(problem, "  " + download.address(), "fetch town --from FOLDER");
    assertThatThrownBy(() -> dataset().readings(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("not in the cache", "roadcast fetch town");
  }

  @Test
  void downloadsOnceAndAgainOnlyIfTheCacheIsDamaged() throws IOException {
    answer(200, TABLE);
    assertFetched("/v.csv");
    assertThat(heard).contains("v.csv 12/12");
    assertFetched("/v.csv");
    Files.writeString(dataset().readings(folder), "1,2\n");
    assertThatThrownBy(() -> dataset().readings(folder)).hasMessageContainingAll("MD5", "again");
    answer(200, TABLE);
    assertFetched("/v.csv", "/v.csv");
  }

  @Test
  void triesAgainFollowsRedirectsAndResumes() {
    answer(503, new byte[0]);
    cutOff(TABLE.length);
    answer(302, new byte[0], "Location", "/moved");
    answer(206, Arrays.copyOfRange(TABLE, 4, 12), "Content-Range", "bytes 4-11/12");
    assertFetched("/v.csv", "/v.csv", "/v.csv bytes=4-", "/moved bytes=4-");
    assertThat(heard).anyMatch(note -> note.contains("status 503. Trying again"));
    assertThat(heard).contains("v.csv: it is cut off after 4 bytes. Trying again in 0 s.");
  }

  @Test
  void waitsAsLongAsTheServerAsksAlsoAfterARedirect() {
    answer(302, new byte[0], "Location", "moved");
    answer(429, new byte[0], "Retry-After", "1");
    answer(200, TABLE);
    assertFetched("/v.csv", "/moved", "/moved");
    assertThat(heard).contains("v.csv: the server answers with status 429. Trying again in 1 s.");
  }

  /** The server's clock is what counts, so a date long past on this machine still holds. */
  @Test
  void aRetryAfterMayBeADate() throws IOException {
    try (ServerSocket busy = new ServerSocket(0, 0, server.getAddress().getAddress())) {
      String answer =
          "503 Busy\r\nDate: Mon, 01 Jan 2024 00:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2024 00:00:40 GMT";
      new Thread(() -> refuseTunnels(busy, answer)).start();
      Fetcher.Events impatient =
          new Fetcher.Events() {
            @Override
            public void note(String message) {
              throw new IllegalStateException(message);
            }

            @Override
            public void progress(String file, long bytes, long total) {}
          };
      HttpTransfer transfer =
          new HttpTransfer(
              new Downloader(environment, timeout, Duration.ZERO, impatient),
              "v.csv",
              folder.resolve("part"));
      assertThatThrownBy(() -> transfer.run(URI.create("http://127.0.0.1:" + busy.getLocalPort())))
          .hasMessageEndingWith("status 503. Trying again in 40 s.");
    }
  }

  @Test
  void goesOnForAsLongAsItGetsFurther() {
    for (int i = 0; i < TABLE.length; i++) {
      int from = i;
      answers.add(
          exchange -> {
            exchange.getResponseHeaders().add("Content-Range", "bytes " + from + "-11/12");
            exchange.sendResponseHeaders(from == 0 ? 200 : 206, TABLE.length - from);
            exchange.getResponseBody().write(TABLE, from, 1);
            exchange.getResponseBody().flush();
            throw new IOException("hung up");
          });
    }
    assertThat(fetch(null).resolve("v.csv")).hasBinaryContent(TABLE);
    assertThat(requests).hasSize(TABLE.length).endsWith("/v.csv bytes=11-");
  }

  @Test
  void theSameBytesAgainAreNoProgress() {
    for (int i = 0; i < 20; i++) {
      cutOff(TABLE.length);
    }
    assertFails("cut off after 4 bytes");
    assertThat(requests).hasSize(5);
  }

  @Test
  void aRedirectToAFileIsRefused() {
    answer(302, new byte[0], "Location", folder.resolve("v.csv").toUri().toString());
    assertFails("which is not followed");
    assertThat(requests).hasSize(1);
  }

  @Test
  void startsAgainWhereTheServerCannotResume() {
    cutOff(TABLE.length);
    answer(200, TABLE);
    assertFetched("/v.csv", "/v.csv bytes=4-");
  }

  @ParameterizedTest
  @CsvSource({"416, bytes */4", "206, bytes 2-11/12", "206, bytes 4-11/12"})
  void aStalePieceIsThrownAway(int status, String range) throws IOException {
    Files.writeString(
        Files.createDirectories(dataset().folder(folder)).resolve("v.csv.part"), "junk");
    answer(status, Arrays.copyOfRange(TABLE, 4, 12), "Content-Range", range);
    answer(200, TABLE);
    assertFetched("/v.csv bytes=4-", "/v.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "404, gone, status 404, 1",
    "500, oops, status 500, 5",
    "302, loop, over 10 times, 11",
    "200, <!DOCTYPE html>, web page, 1",
    "200, version https://git-lfs.github.com/spec/v1, Git LFS pointer, 1",
    "200, 1, MD5 sum is c4ca4238a0b923820dcc509a6f75849b, 1"
  })
  void aFailureIsNamedWithTheWayToWorkOffline(int status, String body, String problem, int tries) {
    for (int i = 0; i < 20; i++) {
      answer(status, body.getBytes(UTF_8), "Location", "/v.csv");
    }
    assertFails(problem);
    assertThat(requests).hasSize(tries);
  }

  @Test
  void aSilentServerIsGivenUp() {
    timeout = Duration.ofMillis(50);
    for (int i = 0; i < 5; i++) {
      answers.add(exchange -> {});
    }
    assertFails("nothing came");
  }

  @Test
  void aHugeFileIsRefusedBeforeItComes() {
    cutOff(1L << 40);
    assertFails("larger than 1 GB");
  }

  @ParameterizedTest
  @CsvSource({"http://127.0.0.1/v.csv", "file:///v.csv", "'::'"})
  void aRedirectNeverLeavesHttps(String location) {
    assertThatThrownBy(() -> HttpTransfer.checkRedirect(URI.create("https://127.0.0.1/"), location))
        .hasMessageContaining("not followed");
  }

  /** A proxy is known by being asked for a whole address. */
  @Test
  void goesThroughAProxyWithItsPassword() {
    environment = Map.of("HTTP_PROXY", base.replace("//", "//me:p%40ss@"));
    String login = "Basic " + Base64.getEncoder().encodeToString("me:p@ss".getBytes(UTF_8));
    answer(407, new byte[0], "Proxy-Authenticate", "Basic realm=\"office\"");
    answers.add(
        exchange ->
            send(
                exchange,
                login.equals(exchange.getRequestHeaders().getFirst("Proxy-Authorization"))
                    ? 200
                    : 403,
                TABLE));
    assertFetched(base + "/v.csv", base + "/v.csv");
  }

  /** The proxy refuses every login, and repeating a wrong one could lock an account. */
  @Test
  void anHttpsAddressIsTunnelledWithOneTryOfThePassword() throws IOException {
    try (ServerSocket proxy = new ServerSocket(0, 0, server.getAddress().getAddress())) {
      new Thread(() -> refuseTunnels(proxy, "407 No\r\nProxy-Authenticate: Basic realm=office"))
          .start();
      environment = Map.of("https_proxy", "me:wrong@127.0.0.1:" + proxy.getLocalPort());
      download = Download.withMd5(base.replace("http:", "https:") + "/v.csv", "");
      assertFails("the proxy wants a user and password");
    }
    String connect = "CONNECT " + base.replace("http://", "") + " HTTP/1.1";
    String login = Base64.getEncoder().encodeToString("me:wrong".getBytes(UTF_8));
    assertThat(requests).containsExactly(connect, connect, "Proxy-Authorization: Basic " + login);
  }

  @Test
  void aProxysAnswerInPlaceOfATunnelIsNotFollowed() throws IOException {
    try (ServerSocket proxy = new ServerSocket(0, 0, server.getAddress().getAddress())) {
      String secure = base.replace("http:", "https:");
      new Thread(() -> refuseTunnels(proxy, "302 Found\r\nLocation: " + secure + "/blocked"))
          .start();
      environment = Map.of("https_proxy", "127.0.0.1:" + proxy.getLocalPort());
      download = Download.withMd5(secure + "/v.csv", "");
      assertFails("status 302");
    }
    assertThat(requests).hasSize(1);
  }

  @Test
  void aProxyThatAsksForNtlmGetsItsOpeningMessage() {
    environment = Map.of("http_proxy", base.replace("//", "//office%5Cme:pass@"));
    // HttpClient keeps one state of login for each name, so the server needs another than the
    // proxy.
    String address = base.replace("127.0.0.1", "localhost") + "/v.csv";
    download = Download.withMd5(address, DigestUtils.md5Hex(TABLE));
    answer(407, new byte[0], "Proxy-Authenticate", "NTLM");
    String opening = "NTLM " + Base64.getEncoder().encodeToString("NTLMSSP\0\1".getBytes(UTF_8));
    answers.add(
        exchange -> {
          String login = exchange.getRequestHeaders().getFirst("Proxy-Authorization");
          send(exchange, login != null && login.startsWith(opening) ? 200 : 403, TABLE);
        });
    assertFetched(address, address);
  }

  private void refuseTunnels(ServerSocket proxy, String answer) {
    while (!proxy.isClosed()) {
      try (Socket client = proxy.accept()) {
        new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
            .lines()
            .takeWhile(line -> !line.isEmpty())
            .filter(line -> line.matches("(CONNECT|Proxy-Authorization:) .*"))
            .forEach(requests::add);
        String refusal = "HTTP/1.1 " + answer + "\r\nConnection: close\r\n\r\n";
        client.getOutputStream().write(refusal.getBytes(UTF_8));
      } catch (IOException closed) {
        return;
      }
    }
  }

  @Test
  void anExemptHostIsReachedDirectly() {
    environment = Map.of("all_proxy", base, "no_proxy", ".example, 127.0.0.1");
    answer(200, TABLE);
    assertFetched("/v.csv");
  }

  @Test
  void aBadProxyIsNamedWithoutItsPassword() {
    environment = Map.of("http_proxy", base.replace("http://", "socks5://me:secret@"));
    assertThatThrownBy(() -> fetch(null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("http_proxy")
        .hasMessageNotContaining("secret");
  }

  @Test
  void takesTheFilesFromAMirror() {
    answer(200, TABLE);
    assertThat(fetch(base + "/mirror").resolve("v.csv")).hasBinaryContent(TABLE);
    assertThat(requests).containsExactly("/mirror/v.csv");
  }

  @Test
  void takesTheFilesFromAFolderWithoutAnyRequest() throws IOException {
    assertThatThrownBy(() -> fetch(folder.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("no such file", base + "/v.csv");
    Files.write(folder.resolve("v.csv"), Arrays.copyOf(TABLE, 8));
    assertThatThrownBy(() -> fetch(folder.toString())).hasMessageContaining("cut off or changed");
    Files.write(folder.resolve("v.csv"), TABLE);
    fetch(folder.toString());
    assertFetched();
  }

  private static byte[] zip(String name, String content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void aZipWithoutASumIsCheckedByItsShape() throws IOException {
    download =
        new Download(
            URI.create(base + "/all.zip"), List.of(new ExpectedFile.WithShape("v.csv", 3, 2)));
    byte[] right = zip("../inner/v.csv", new String(TABLE, UTF_8));
    answer(200, Arrays.copyOf(right, 60));
    assertFails("zip that is cut off");
    answer(200, zip("w.csv", ""));
    assertFails("lacks v.csv");
    answer(200, zip("v.csv", "1,2\r\n3,4"));
    assertFails("2 rows, not 3");
    answer(200, zip("v.csv", "1,2\n3\n5,6\n"));
    assertFails("row 2 has 1 cell");
    byte[] changed = right.clone();
    changed[new String(changed, ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;
    answer(200, changed);
    assertFails("a checksum is wrong");
    requests.clear();
    answer(200, right);
    assertFetched("/all.zip");
  }
}
