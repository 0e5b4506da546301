package roadcast.training.internal.tracking;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.apache.hc.core5.io.CloseMode;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.fetch.WebClients;
import roadcast.datasets.internal.support.Passwords;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.settings.TrackingSettings;

/**
 * Calls MLflow's REST API. MLflow's own Java client is not used: it starts Python to upload a file,
 * and has no time-outs.
 */
final class MlflowApi {
  private static final String METHODS = "/api/2.0/mlflow/";
  private static final String PROXIED = "mlflow-artifacts:";
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final long BYTES_A_SECOND = 100_000;
  private static final int LONGEST_ANSWER = 1 << 27;
  private static final Set<Integer> TRANSIENT_STATUSES = Set.of(408, 429, 500, 502, 503, 504);

  /** An answer that says no. */
  static final class Rejection extends IOException {
    private static final long serialVersionUID = 1;
    private final int status;
    private final String code;

    Rejection(int status, String code, String problem) {
      super(problem);
      this.status = status;
      this.code = code;
    }

    /** MLflow's name for it, such as RESOURCE_DOES_NOT_EXIST. */
    String code() {
      return code;
    }

    /** Whether asking again would be in vain. */
    boolean isLasting() {
      return !TRANSIENT_STATUSES.contains(status);
    }
  }

  private final String server;
  private final Map<String, String> environment;
  private final @Nullable String authorization;
  private volatile @Nullable CloseableHttpClient client;

  /** When the request under way was sent, plus the time that its bytes may take. */
  private volatile @Nullable Long waitingSince;

  private volatile boolean answering = true;

  MlflowApi(TrackingSettings settings, Map<String, String> environment) {
    this.server = settings.server();
    this.environment = environment;
    String login = settings.login();
    String user = environment.getOrDefault("MLFLOW_TRACKING_USERNAME", "");
    String token = environment.getOrDefault("MLFLOW_TRACKING_TOKEN", "").strip();
    if (login == null && !user.isEmpty()) {
      login = user + ":" + environment.getOrDefault("MLFLOW_TRACKING_PASSWORD", "");
    }
    this.authorization =
        login != null
            ? "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8))
            : token.isEmpty() ? null : "Bearer " + token;
  }

  JsonNode get(String method, Map<String, String> query) throws IOException {
    ClassicRequestBuilder request = ClassicRequestBuilder.get(server + METHODS + method);
    query.forEach(request::addParameter);
    return call(request, 0);
  }

  JsonNode post(String method, Map<String, ?> fields) throws IOException {
    byte[] body = Mappers.JSON.writeValueAsBytes(fields);
    return call(
        ClassicRequestBuilder.post(server + METHODS + method)
            .setEntity(body, ContentType.APPLICATION_JSON),
        body.length);
  }

  /**
   * Stores a file of a run. Where the server does not serve the run's artifacts, the upload of its
   * web pages takes files of up to 10 MB.
   */
  void upload(String run, String artifacts, String name, byte[] content) throws IOException {
    String folder = artifacts.replaceFirst("^" + PROXIED + "(//[^/]*)?", "").replace(" ", "%20");
    ClassicRequestBuilder request =
        artifacts.startsWith(PROXIED)
            ? ClassicRequestBuilder.put(
                server + "/api/2.0/mlflow-artifacts/artifacts" + folder + "/" + name)
            : ClassicRequestBuilder.post(
                server + "/ajax-api/2.0/mlflow/upload-artifact?run_uuid=" + run + "&path=" + name);
    call(request.setEntity(content, ContentType.APPLICATION_OCTET_STREAM), content.length);
  }

  private JsonNode call(ClassicRequestBuilder request, long bytes) throws IOException {
    if (authorization != null) {
      request.setHeader(HttpHeaders.AUTHORIZATION, authorization);
    }
    CloseableHttpClient open = client();
    waitingSince = System.nanoTime() + TimeUnit.SECONDS.toNanos(bytes / BYTES_A_SECOND);
    boolean answered = false;
    try {
      JsonNode answer = open.execute(request.build(), MlflowApi::read);
      answered = true;
      return answer;
    } finally {
      answering = answered;
      waitingSince = null;
    }
  }

  private CloseableHttpClient client() {
    CloseableHttpClient open = client;
    if (open == null) {
      // A redirect could carry the login elsewhere, and a connection that is kept may go stale.
      open =
          WebClients.builder(environment, TIMEOUT, RequestConfig.custom())
              .disableRedirectHandling()
              .disableAutomaticRetries()
              .setConnectionReuseStrategy((request, response, context) -> false)
              .build();
      client = open;
    }
    return open;
  }

  private static JsonNode read(ClassicHttpResponse response) throws IOException {
    HttpEntity entity = response.getEntity();
    byte[] body = entity == null ? null : EntityUtils.toByteArray(entity, LONGEST_ANSWER);
    String text = body == null ? "" : new String(body, StandardCharsets.UTF_8).strip();
    JsonNode answer;
    try {
      answer = Mappers.JSON.readTree(text);
    } catch (JsonProcessingException e) {
      answer = TextNode.valueOf(text);
    }
    int status = response.getCode();
    if (status / 100 == 2 && !answer.isTextual()) {
      return answer;
    }
    Header location = response.getFirstHeader(HttpHeaders.LOCATION);
    String said = answer.path("message").asText(text.startsWith("<") ? "" : text);
    String problem;
    if (status == 401) {
      problem =
          "it wants a login that it knows, in MLFLOW_TRACKING_USERNAME and"
              + " MLFLOW_TRACKING_PASSWORD or in MLFLOW_TRACKING_TOKEN";
    } else if (location != null) {
      problem = "it redirects to " + Words.quote(location.getValue());
    } else if (status / 100 == 2 || (status == 404 && !answer.has("error_code"))) {
      problem = "it does not answer as MLflow does";
    } else {
      problem = "it answers with status " + status + (said.isEmpty() ? "" : ": " + said);
    }
    throw new Rejection(status, answer.path("error_code").asText(), problem);
  }

  /** What went wrong, in one line. */
  static String explain(Exception failure) {
    if (failure instanceof UnknownHostException) {
      return "its host is not found";
    }
    if (failure instanceof SocketTimeoutException) {
      return "it does not answer";
    }
    String said = Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    return StringUtils.abbreviate(Passwords.conceal(said).replaceAll("\\p{Cc}+", " "), 240);
  }

  /** How long the request under way has gone without an answer. */
  Duration silence() {
    Long since = waitingSince;
    return since == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - since);
  }

  /** Whether the last request went well. */
  boolean isAnswering() {
    return answering;
  }

  /** Ends the request under way too. */
  void close() {
    CloseableHttpClient open = client;
    if (open != null) {
      open.close(CloseMode.IMMEDIATE);
    }
  }
}
