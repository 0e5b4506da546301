package roadcast.serving.internal.http;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;

/** Keeps other sites' pages out, and with a token everyone who lacks it. */
final class AccessRules {
  static final String SIGN_IN = "/sign-in";
  private static final String BEARER = "Bearer ";
  private static final String POLICY =
      "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:;"
          + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

  private final @Nullable String token;

  AccessRules(@Nullable String token) {
    this.token = token;
  }

  /** Refuses a request, before its route. The page itself asks whoever is unknown to sign in. */
  void check(Context request) {
    request
        .header("Content-Security-Policy", POLICY)
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Cross-Origin-Opener-Policy", "same-origin")
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "same-origin")
        .header("Cache-Control", "no-store");
    String host = Objects.requireNonNullElse(request.header("Host"), "");
    // A site can point its own name at this machine, and is then of the same origin.
    if (token == null && !ListenAddress.isLoopback(host.replaceFirst(":\\d+$", ""))) {
      throw new HttpProblem(
          HttpStatus.FORBIDDEN,
          "Host",
          Words.quote(host) + " is not the loopback",
          "Use 127.0.0.1 or localhost, or start the service with " + ListenAddress.TOKEN);
    }
    if (isFromAnotherSite(request, host)) {
      throw new HttpProblem(
          HttpStatus.FORBIDDEN,
          "Origin",
          "the request comes from another site's page",
          "Send it from a program, or from the service's own page");
    }
    if (!List.of("/", "/healthz", SIGN_IN).contains(request.path()) && !isKnown(request)) {
      request.header("WWW-Authenticate", "Bearer");
      throw new HttpProblem(
          HttpStatus.UNAUTHORIZED,
          "Authorization",
          "the token is missing or wrong",
          "Send the service's " + ListenAddress.TOKEN + " as a bearer token");
    }
  }

  /** A link to the page may be followed from anywhere. */
  private static boolean isFromAnotherSite(Context request, String host) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    if (site == null) {
      return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host);
    }
    boolean link =
        request.method().equals(HandlerType.GET)
            && request.path().equals("/")
            && "document".equals(request.header("Sec-Fetch-Dest"));
    return !link && !site.equals("same-origin") && !site.equals("none");
  }

  boolean isKnown(Context request) {
    if (token == null) {
      return true;
    }
    String header = Objects.requireNonNullElse(request.header("Authorization"), "");
    return header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? same(header.substring(BEARER.length()).strip(), token)
        : same(request.cookie(cookie(request)), session(token));
  }

  /** Gives a browser a cookie, if the token is right. */
  boolean signIn(Context request, @Nullable String given) {
    if (token != null && same(given, token)) {
      String secure =
          String.valueOf(request.header("Origin")).startsWith("https:") ? "; Secure" : "";
      request.header(
          "Set-Cookie",
          cookie(request) + "=" + session(token) + "; Path=/; HttpOnly; SameSite=Strict" + secure);
      return true;
    }
    return token == null;
  }

  /** A host's cookies are shared by all its ports. */
  private static String cookie(Context request) {
    return "roadcast-" + request.req().getLocalPort();
  }

  /** It outlasts a restart, and does not give the token away. */
  private static String session(String token) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, token).hmacHex("roadcast session");
  }

  private static boolean same(@Nullable String given, String secret) {
    return given != null
        && MessageDigest.isEqual(DigestUtils.sha256(given), DigestUtils.sha256(secret));
  }
}
