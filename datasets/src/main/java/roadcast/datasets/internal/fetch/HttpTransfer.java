package roadcast.datasets.internal.fetch;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hc.client5.http.RedirectException;
import org.apache.hc.client5.http.classic.ExecChain;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.ChainElement;
import org.apache.hc.client5.http.impl.DefaultHttpRequestRetryStrategy;
import org.apache.hc.client5.http.impl.DefaultRedirectStrategy;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ConnectionClosedException;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.util.TimeValue;
import roadcast.datasets.internal.fetch.Downloader.Refused;
import roadcast.datasets.internal.support.Words;

/**
 * Copies one address to a file, resuming from whatever the file already holds. HttpClient retries,
 * follows redirects and times out. The body is saved inside its retry loop, so a download that is
 * cut off is retried too, for as long as the attempts get further.
 */
final class HttpTransfer {
  private static final int ATTEMPTS = 5;
  private static final int MOST_REDIRECTS = 10;
  private static final int LONGEST_PAUSE_SECONDS = 60;
  private static final Set<Integer> TRANSIENT_STATUSES = Set.of(408, 429, 500, 502, 503, 504);

  private final Downloader downloader;
  private final String name;
  private final Path file;
  private boolean resumed;

  /** What the last answer's Retry-After asked for, or 0. */
  private long retryAfterSeconds;

  /** The most bytes that the file has held. A server that cannot resume sends them again. */
  private long furthest;

  /** Whether the last attempt got further than any before it. */
  private boolean advanced;

  HttpTransfer(Downloader downloader, String name, Path file) {
    this.downloader = downloader;
    this.name = name;
    this.file = file;
  }

  /** Returns whether the file was put together from several answers. */
  boolean run(URI address) throws IOException {
    try (CloseableHttpClient client = client()) {
      return client.execute(new HttpGet(address), saved -> resumed);
    } catch (IOException e) {
      Downloader.checkInterruption();
      throw e.getCause() instanceof RedirectException
          ? new Refused("the server redirects over " + MOST_REDIRECTS + " times")
          : e;
    }
  }

  private CloseableHttpClient client() {
    return WebClients.builder(
            downloader.environment(),
            downloader.timeout(),
            RequestConfig.custom()
                .setMaxRedirects(MOST_REDIRECTS)
                .setCircularRedirectsAllowed(true))
        .setRetryStrategy(new Backoff())
        .addExecInterceptorAfter(ChainElement.RETRY.name(), "save", this::attempt)
        .build();
  }

  /** Returns a redirect, or an answer whose body is saved. Any other answer is an exception. */
  private ClassicHttpResponse attempt(
      ClassicHttpRequest request, ExecChain.Scope scope, ExecChain chain)
      throws IOException, HttpException {
    long held = Files.exists(file) ? Files.size(file) : 0;
    request.setHeader(HttpHeaders.ACCEPT, "*/*");
    request.removeHeaders(HttpHeaders.RANGE);
    if (held > 0) {
      request.setHeader(HttpHeaders.RANGE, "bytes=" + held + "-");
    }
    retryAfterSeconds = 0;
    furthest = Math.max(furthest, held);
    advanced = false;
    ClassicHttpResponse response =
        chain.proceed(ClassicRequestBuilder.copy(request).build(), scope);
    int status = response.getCode();
    boolean partial = status == HttpStatus.SC_PARTIAL_CONTENT;
    resumed =
        partial && header(response, HttpHeaders.CONTENT_RANGE).startsWith("bytes " + held + "-");
    try {
      // HttpClient hands on a proxy's refusal of a tunnel as if the server had answered.
      if (scope.route.isTunnelled() && scope.clientContext.getSSLSession() == null) {
        throw failure(response);
      }
      if (resumed || status == HttpStatus.SC_OK) {
        save(response.getEntity(), resumed ? held : 0);
        return response;
      }
      if (DefaultRedirectStrategy.INSTANCE.isRedirected(request, response, scope.clientContext)) {
        checkRedirect(
            URI.create(scope.route.getTargetHost().toURI()),
            header(response, HttpHeaders.LOCATION));
        return response;
      }
      if (held == 0 || !(partial || status == HttpStatus.SC_REQUESTED_RANGE_NOT_SATISFIABLE)) {
        throw failure(response);
      }
    } finally {
      // Closing the answer would first read the rest of its body, however long that is.
      scope.execRuntime.discardEndpoint();
      response.setEntity(null);
    }
    // The server cannot resume from what the file holds.
    Files.delete(file);
    return attempt(request, scope, chain);
  }

  private IOException failure(HttpResponse response) {
    int status = response.getCode();
    retryAfterSeconds = retryAfter(response);
    String problem =
        status == HttpStatus.SC_PROXY_AUTHENTICATION_REQUIRED
            ? "the proxy wants a user and password that it knows"
            : "the server answers with status " + status;
    return TRANSIENT_STATUSES.contains(status) ? new IOException(problem) : new Refused(problem);
  }

  /** It is seconds or a date, which counts from the server's own clock where that is given. */
  private static long retryAfter(HttpResponse response) {
    Instant until = DateUtils.parseStandardDate(response, HttpHeaders.RETRY_AFTER);
    if (until == null) {
      return NumberUtils.toLong(header(response, HttpHeaders.RETRY_AFTER).strip());
    }
    Instant now = DateUtils.parseStandardDate(response, HttpHeaders.DATE);
    return until.getEpochSecond() - (now == null ? Instant.now() : now).getEpochSecond();
  }

  /** Refuses a redirect from https to http, or to a file. */
  static void checkRedirect(URI from, String location) throws Refused {
    Refused refusal =
        new Refused("the server redirects to " + Words.quote(location) + ", which is not followed");
    try {
      URI to = from.resolve("/").resolve(location);
      if (to.getHost() == null
          || !("https".equals(to.getScheme()) || from.getScheme().equals(to.getScheme()))) {
        throw refusal;
      }
    } catch (IllegalArgumentException e) {
      throw refusal;
    }
  }

  private void save(HttpEntity body, long from) throws IOException {
    long length = body.getContentLength();
    long total = length < 0 ? -1 : from + Math.min(length, Downloader.LARGEST + 1);
    if (from == 0) {
      Files.deleteIfExists(file);
    }
    long held = from;
    requireSmall(total);
    InputStream in = body.getContent();
    try (OutputStream out = Files.newOutputStream(file, CREATE, APPEND)) {
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        Downloader.checkInterruption();
        held += count;
        requireSmall(held);
        out.write(buffer, 0, count);
        advanced = held > furthest;
        downloader.events().progress(name, held, total);
      }
    } catch (ConnectionClosedException e) {
      throw new IOException("it is cut off after " + Words.count(held, "byte"), e);
    }
  }

  private static void requireSmall(long bytes) throws Refused {
    if (bytes > Downloader.LARGEST) {
      throw new Refused("it is larger than 1 GB");
    }
  }

  private static String header(HttpResponse response, String name) {
    Header header = response.getFirstHeader(name);
    return header == null ? "" : header.getValue();
  }

  /** Retries after pauses that double, or after the longer one that the server asks for. */
  private final class Backoff extends DefaultHttpRequestRetryStrategy {
    /** The failures in a row at this address, since the download last advanced. */
    private int failures;

    @Override
    public boolean retryRequest(
        HttpRequest request, IOException failure, int attempt, HttpContext context) {
      Downloader.checkInterruption();
      failures = attempt == 1 || advanced ? 1 : failures + 1;
      return failures < ATTEMPTS
          && !(failure instanceof Refused)
          && !Downloader.isUntrusted(failure);
    }

    @Override
    public TimeValue getRetryInterval(
        HttpRequest request, IOException failure, int attempt, HttpContext context) {
      Duration pause = downloader.firstPause().multipliedBy(1L << (failures - 1));
      if (retryAfterSeconds > pause.toSeconds()) {
        pause = Duration.ofSeconds(Math.min(retryAfterSeconds, LONGEST_PAUSE_SECONDS));
      }
      String problem = downloader.explain(failure);
      downloader
          .events()
          .note(name + ": " + problem + ". Trying again in " + pause.toSeconds() + " s.");
      return TimeValue.of(pause);
    }
  }
}
