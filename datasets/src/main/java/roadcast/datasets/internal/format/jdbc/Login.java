package roadcast.datasets.internal.format.jdbc;

import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * A database's user and password. They come from the environment alone, so that no settings file,
 * run folder or list of processes holds them.
 */
public record Login(@Nullable String user, @Nullable String password) {
  static final String USER = "ROADCAST_DB_USER";
  static final String PASSWORD = "ROADCAST_DB_PASSWORD";

  public static Login fromEnvironment() {
    return new Login(System.getenv(USER), System.getenv(PASSWORD));
  }

  Properties properties() {
    Properties properties = new Properties();
    if (user != null && !user.isEmpty()) {
      properties.setProperty("user", user);
    }
    if (password != null && !password.isEmpty()) {
      properties.setProperty("password", password);
    }
    return properties;
  }

  /** A driver's message, which may quote what it was given, without the password. */
  String conceal(String message) {
    return password == null || password.isEmpty() ? message : message.replace(password, "***");
  }

  @Override
  public String toString() {
    return String.valueOf(user);
  }
}
