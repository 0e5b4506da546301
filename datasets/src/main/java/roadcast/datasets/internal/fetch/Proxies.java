package roadcast.datasets.internal.fetch;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;

/** Follows the proxy variables that curl does. Without them, Java's own properties hold. */
record Proxies(Map<String, String> environment) {
  private static final String BASIC_IN_TUNNELS = "jdk.http.auth.tunneling.disabledSchemes";

  /** A connection that has sent nothing yet. */
  HttpURLConnection open(URI address) throws IOException {
    Optional<String> variable =
        variable(address.getScheme() + "_proxy").or(() -> variable("all_proxy"));
    if (isExempt(address.getHost())) {
      return (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    }
    if (variable.isEmpty()) {
      return (HttpURLConnection) address.toURL().openConnection();
    }
    URI proxy = parse(variable.get());
    String login = proxy.getUserInfo();
    // Java withholds a password from the proxy of an https address unless this is set.
    if (login != null && System.getProperty(BASIC_IN_TUNNELS) == null) {
      System.setProperty(BASIC_IN_TUNNELS, "");
    }
    InetSocketAddress at =
        InetSocketAddress.createUnresolved(
            proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort());
    HttpURLConnection connection =
        (HttpURLConnection) address.toURL().openConnection(new Proxy(Proxy.Type.HTTP, at));
    if (login != null) {
      connection.setAuthenticator(forProxyAlone(login));
    }
    return connection;
  }

  /** The spelling of a variable that is set, if any is. */
  private Optional<String> variable(String name) {
    return Stream.of(name, name.toUpperCase(Locale.ROOT))
        .filter(spelling -> !environment.getOrDefault(spelling, "").isBlank())
        .findFirst();
  }

  private String value(String variable) {
    return requireNonNullElse(environment.get(variable), "").strip();
  }

  private boolean isExempt(String host) {
    String dotted = "." + host.toLowerCase(Locale.ROOT);
    return Pattern.compile("[,\\s]+")
        .splitAsStream(variable("no_proxy").map(this::value).orElse("").toLowerCase(Locale.ROOT))
        .anyMatch(
            entry ->
                entry.equals("*") || dotted.endsWith("." + entry.replaceFirst("^\\*?\\.", "")));
  }

  /** The value is never quoted, as it may hold a password. */
  private URI parse(String variable) {
    String value = value(variable);
    BadInputException refusal =
        new BadInputException(
            variable,
            "it is not the address of an HTTP proxy",
            "Write it as http://[USER:PASSWORD@]HOST:PORT, or unset it");
    try {
      URI proxy = new URI(value.contains("://") ? value : "http://" + value);
      if (!"http".equalsIgnoreCase(proxy.getScheme())
          || proxy.getHost() == null
          || proxy.getPort() > 0xffff) {
        throw refusal;
      }
      return proxy;
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }

  private static Authenticator forProxyAlone(String login) {
    String[] parts = login.split(":", 2);
    return new Authenticator() {
      private boolean offered;

      /** It answers once, since repeating a wrong password can lock an account. */
      @Override
      protected @Nullable PasswordAuthentication getPasswordAuthentication() {
        if (offered || getRequestorType() != RequestorType.PROXY) {
          return null;
        }
        offered = true;
        return new PasswordAuthentication(
            parts[0], (parts.length > 1 ? parts[1] : "").toCharArray());
      }
    };
  }
}
