package roadcast.datasets.internal.settings;

import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Passwords;
import roadcast.datasets.internal.support.Require;

/** The rules for {@code data.url} and {@code data.query}. No message repeats the address. */
final class DatabaseSettings {
  private DatabaseSettings() {}

  static void check(@Nullable String url, @Nullable String query) {
    if (url != null) {
      Require.that(
          !Passwords.areIn(url),
          "url",
          "it holds a password, which would be stored with the results",
          "Take it out, and set the variables ROADCAST_DB_USER and ROADCAST_DB_PASSWORD");
      Require.that(
          url.startsWith("jdbc:"),
          "url",
          "it is not the JDBC address of a database",
          "Write it as jdbc:postgresql://HOST:PORT/DATABASE; a file goes in data.values");
      Require.that(
          query != null && !query.isBlank(),
          "query",
          "it is not set, though data.url is",
          "Give the SQL, as in select at, sensor, speed from readings");
    }
  }
}
