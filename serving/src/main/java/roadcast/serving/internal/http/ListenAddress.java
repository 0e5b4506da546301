package roadcast.serving.internal.http;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Where a service listens.
 *
 * @param port 0 for any that is free
 * @param token null if none is set, which allows only the loopback
 */
public record ListenAddress(String host, int port, @Nullable String token) {
  /** The variable that holds the token. */
  public static final String TOKEN = "ROADCAST_TOKEN";

  /** Names that no other site can point at this machine. */
  private static final Pattern LOOPBACK =
      Pattern.compile(
          "(?i)localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[?(::1|(0:){7}1)]?");

  public ListenAddress {
    Require.between("--port", port, 0, 65_535);
    Require.that(
        token == null || token.matches("[!-~]+"),
        TOKEN,
        "it is empty, or has a space or a character beyond ASCII",
        "Set it to a long random word, or unset it");
    Require.that(
        token != null || isLoopback(host),
        "--host",
        Words.quote(host) + " is not the loopback, and " + TOKEN + " is not set",
        "Set " + TOKEN + " to a long random word, or leave --host out");
  }

  static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }

  /** Its URL, once the port is known. */
  String url(int bound) {
    return "http://"
        + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host)
        + ":"
        + bound;
  }

  @Override
  public String toString() {
    return url(port);
  }
}
