package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;

/**
 * The {@code tracking} section. It is no part of {@link Settings}, so no run stores it or depends
 * on it.
 *
 * @param server its address, without a login or a slash at the end
 * @param login {@code user:password}, if the address had one
 */
public record TrackingSettings(String server, @Nullable String login, String experiment) {
  public static final String SECTION = "tracking";
  static final String MLFLOW = "tracking.mlflow";
  static final String EXPERIMENT = "tracking.experiment";

  /** What follows a # is the page that a browser showed. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?<scheme>(?i)https?://)(?:(?<login>[^/?#]*)@)?"
              + "(?<host>(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?)"
              + "(?<path>/[^?#@]*)?(?:#[^@]*)?");

  /** The section as it is written. */
  public record Section(@Nullable String mlflow, String experiment) {
    static final Section DEFAULTS = new Section(null, "roadcast");

    public Section {
      Require.that(
          !experiment.isBlank() && experiment.length() <= 250,
          "experiment",
          "it is blank, or longer than 250 characters",
          "Give a name");
    }
  }

  /** Empty unless a server is named. */
  public static Optional<TrackingSettings> of(SettingsTree written) {
    Require.that(
        !hasStrayLogin(written.get(SECTION)),
        written.locate(SECTION),
        "it has an @ outside the text of " + MLFLOW,
        "Give the address as " + MLFLOW + "=ADDRESS, or put it in quotes");
    Section section = new Binder(written).bind(SECTION, Section.class, Section.DEFAULTS, List.of());
    if (section.mlflow() == null) {
      return Optional.empty();
    }
    // The value is never quoted, as it may hold a password.
    BadInputException refusal =
        new BadInputException(
            written.locate(MLFLOW),
            "it is not the address of an MLflow server",
            "Give one such as http://localhost:5000; in a password, write / as %2F, ? as %3F and # as %23");
    Matcher address = ADDRESS.matcher(section.mlflow().strip());
    if (!address.matches()
        || (address.group("port") != null && Integer.parseInt(address.group("port")) > 0xffff)) {
      throw refusal;
    }
    String server =
        address.group("scheme").toLowerCase(Locale.ROOT)
            + address.group("host")
            + Objects.toString(address.group("path"), "").replaceFirst("/+$", "");
    String login = address.group("login");
    try {
      return Optional.of(
          new TrackingSettings(
              new URI(server).toASCIIString(),
              login == null ? null : decoded(login),
              section.experiment()));
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }

  /** A slip in YAML can turn pieces of a login into keys or lists, which a refusal would quote. */
  private static boolean hasStrayLogin(JsonNode section) {
    return section.isObject()
        ? section.properties().stream()
            .map(entry -> entry.getValue().isTextual() ? entry.getKey() : entry.toString())
            .anyMatch(text -> text.contains("@"))
        : section.toString().contains("@");
  }

  /** A plus sign, and a percent sign that starts no escape, stand for themselves. */
  private static String decoded(String login) {
    String escaped = login.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(escaped, StandardCharsets.UTF_8) + (login.contains(":") ? "" : ":");
  }

  /** The warning of a command that tracks nothing, where it was asked to. */
  public static Optional<String> unusedIn(SettingsTree written) {
    return written.isOverride(MLFLOW) && written.get(SECTION).hasNonNull("mlflow")
        ? Optional.of("tracking has no effect, since only train, benchmark and sweep are tracked.")
        : Optional.empty();
  }

  /** A warning if the section names an experiment and no server. */
  public static Optional<String> withoutServer(SettingsTree written) {
    JsonNode section = written.get(SECTION);
    return section.hasNonNull("experiment") && !section.has("mlflow")
        ? Optional.of(EXPERIMENT + " has no effect, since " + MLFLOW + " is not set.")
        : Optional.empty();
  }

  @Override
  public String toString() {
    return experiment + " at " + server;
  }
}
