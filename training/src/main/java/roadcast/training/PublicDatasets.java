package roadcast.training;

import java.nio.file.Path;
import java.util.List;
import roadcast.datasets.BadInputException;
import roadcast.datasets.FetchFailedException;
import roadcast.datasets.internal.fetch.Catalogue;
import roadcast.datasets.internal.fetch.Fetcher;

/** Brings the datasets that {@code data.name} can name into the cache. Nothing else downloads. */
public final class PublicDatasets {
  private PublicDatasets() {}

  /** Their names. */
  public static List<String> names() {
    return Catalogue.names();
  }

  /**
   * Downloads and checks what the cache lacks of a dataset.
   *
   * @return its folder in the cache
   * @throws BadInputException if there is no such dataset, or the cache cannot be written
   * @throws FetchFailedException if a download fails
   */
  public static Path fetch(String name, Listener listener) {
    return fetcher(name, listener).fetch(null);
  }

  /** The same from a folder, or a mirror's address, that has the files under their own names. */
  public static Path fetch(String name, String from, Listener listener) {
    return fetcher(name, listener).fetch(from);
  }

  private static Fetcher fetcher(String name, Listener listener) {
    return new Fetcher(
        Catalogue.find(name, "fetch"),
        new Fetcher.Events() {
          @Override
          public void note(String message) {
            listener.note(message);
          }

          @Override
          public void progress(String file, long bytes, long total) {
            listener.downloading(file, bytes, total);
          }
        });
  }
}
