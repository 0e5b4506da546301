package roadcast.datasets.internal.fetch;

import java.nio.file.Path;
import java.util.Optional;

/** Finds Roadcast's cache where the launcher does, unless a Java program names another. */
public final class Cache {
  private Cache() {}

  public static Path folder() {
    Path home = Path.of(System.getProperty("user.home"));
    boolean mac = System.getProperty("os.name").startsWith("Mac");
    return Optional.ofNullable(System.getProperty("roadcast.cache"))
        .map(Path::of)
        .or(() -> variable("ROADCAST_CACHE"))
        .or(() -> variable("XDG_CACHE_HOME").map(caches -> caches.resolve("roadcast")))
        .orElseGet(() -> home.resolve(mac ? "Library/Caches/roadcast" : ".cache/roadcast"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }
}
