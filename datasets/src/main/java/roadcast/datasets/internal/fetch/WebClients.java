package roadcast.datasets.internal.fetch;

import java.time.Duration;
import java.util.Map;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.util.Timeout;

/** What all of Roadcast's HTTP has in common: proxies, Java's trust store and time-outs. */
public final class WebClients {
  private WebClients() {}

  /** A client that gives up on a connection or an answer after so long. */
  public static HttpClientBuilder builder(
      Map<String, String> environment, Duration patience, RequestConfig.Builder requests) {
    Timeout timeout = Timeout.of(patience);
    Proxies proxies = new Proxies(environment);
    return HttpClients.custom()
        .setConnectionManager(
            PoolingHttpClientConnectionManagerBuilder.create()
                .useSystemProperties()
                .setDefaultConnectionConfig(
                    ConnectionConfig.custom()
                        .setConnectTimeout(timeout)
                        .setSocketTimeout(timeout)
                        .build())
                .build())
        .setDefaultRequestConfig(
            requests
                .setProtocolUpgradeEnabled(false)
                .setProxyPreferredAuthSchemes(Proxies.SCHEMES)
                .build())
        .setRoutePlanner(proxies)
        .setDefaultCredentialsProvider(proxies.logins())
        .setDefaultAuthSchemeRegistry(Proxies::scheme)
        .setUserAgent("roadcast")
        .disableContentCompression()
        .disableCookieManagement();
  }
}
