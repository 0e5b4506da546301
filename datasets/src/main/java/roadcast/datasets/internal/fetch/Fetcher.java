package roadcast.datasets.internal.fetch;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.FetchFailedException;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.CacheFolder;
import roadcast.datasets.internal.support.Require;

/** Brings a public dataset into the cache: from its own addresses, a mirror or a folder. */
public final class Fetcher {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);

  /** A lock on a file keeps out other processes, but not other threads. */
  private static final Object ONE_THREAD = new Object();

  private final PublicDataset dataset;
  private final Path folder;
  private final Downloader downloader;
  private final Installer installer;

  /** Receives messages and progress. */
  public interface Events {
    void note(String message);

    /** The total is -1 if it is not known. */
    void progress(String file, long bytes, long total);
  }

  public Fetcher(PublicDataset dataset, Events events) {
    this(
        dataset,
        CacheFolder.folder(),
        new Downloader(System.getenv(), TIMEOUT, FIRST_PAUSE, events));
  }

  Fetcher(PublicDataset dataset, Path cache, Downloader downloader) {
    this.dataset = dataset;
    this.downloader = downloader;
    folder = dataset.folder(cache);
    installer = new Installer(folder);
  }

  /**
   * Gets what the cache lacks, and returns the dataset's folder.
   *
   * @param from a folder, or the address of one, that has the files under their own names
   */
  public Path fetch(@Nullable String from) {
    synchronized (ONE_THREAD) {
      try {
        Files.createDirectories(folder);
        try (FileChannel lock = FileChannel.open(folder.resolve(".lock"), CREATE, WRITE)) {
          await(lock);
          for (Download download : dataset.downloads()) {
            get(download, from);
          }
        }
      } catch (IOException e) {
        Downloader.checkInterruption();
        throw AtomicFiles.failure(folder, e);
      }
    }
    note("Credit: " + dataset.credit() + ". Check the source's terms before passing it on.");
    return folder;
  }

  /** Lustre may have no locks. Each file is checked at each use, so a race there is noticed. */
  private void await(FileChannel lock) throws IOException {
    try {
      if (lock.tryLock() != null) {
        return;
      }
    } catch (IOException noLocks) {
      Downloader.checkInterruption();
      note("The cache's file system has no locks, so run one fetch at a time.");
      return;
    }
    note("Waiting for another fetch of " + dataset.name() + ".");
    lock.lock();
  }

  private void get(Download download, @Nullable String from) throws IOException {
    if (installer.has(download)) {
      note(download.name() + " is in the cache already.");
    } else if (from == null) {
      download(download, download.address());
    } else if (from.contains("://")) {
      download(download, mirror(from, download.name()));
    } else {
      copy(download, Path.of(from, download.name()));
    }
  }

  private void copy(Download download, Path source) throws IOException {
    String remedy = "Download " + download.address() + " to that place";
    Require.that(Files.isRegularFile(source), source.toString(), "there is no such file", remedy);
    Optional<String> fault = installer.install(download, source);
    if (fault.isPresent()) {
      throw new BadInputException(source.toString(), fault.get(), remedy + " again");
    }
    note("Checked and copied " + source + ".");
  }

  private void download(Download download, URI address) throws IOException {
    note("Downloading " + address);
    Path part = folder.resolve(download.name() + ".part");
    boolean resumed = receive(download, address, part);
    Optional<String> fault = installer.install(download, part);
    Files.delete(part);
    // The pieces may have come from different files.
    if (fault.isPresent() && resumed) {
      note(download.name() + ": its pieces do not fit together. Starting again.");
      receive(download, address, part);
      fault = installer.install(download, part);
      Files.delete(part);
    }
    if (fault.isPresent()) {
      throw failure(address, new Downloader.Refused(fault.get()));
    }
  }

  private boolean receive(Download download, URI address, Path part) {
    try {
      return new HttpTransfer(downloader, download.name(), part).run(address);
    } catch (IOException e) {
      throw failure(address, e);
    }
  }

  private static URI mirror(String from, String name) {
    BadInputException refusal =
        new BadInputException(
            "--from",
            "it is neither a folder nor an address",
            "Give a folder, or a plain address that starts with https:// or http://");
    try {
      URI address = new URI(from + (from.endsWith("/") ? "" : "/") + name);
      if (!from.matches("https?://[^?#@]+")
          || address.getHost() == null
          || address.getPort() > 0xffff) {
        throw refusal;
      }
      return address;
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }

  private FetchFailedException failure(URI address, IOException cause) {
    return new FetchFailedException(
        address
            + ": "
            + downloader.explain(cause)
            + ". Behind a proxy, set https_proxy. Otherwise download these elsewhere, into one folder:\n"
            + dataset.downloads().stream()
                .map(download -> "  " + download.address() + "\n")
                .collect(Collectors.joining())
            + "and run: roadcast fetch "
            + dataset.name()
            + " --from FOLDER",
        cause);
  }

  private void note(String message) {
    downloader.events().note(message);
  }
}
