package roadcast.training.internal.spark.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import roadcast.training.internal.spark.wire.Batch;
import roadcast.training.internal.spark.wire.Event;
import roadcast.training.internal.spark.wire.Link;
import roadcast.training.internal.spark.wire.Needs;

/** Runs each connection's batch, all in the one application that the first starts. */
final class Server {
  private final Scratch scratch;
  private @Nullable Application application;
  private @Nullable Refusal refusal;

  private Server(Scratch scratch) {
    this.scratch = scratch;
  }

  /** Listens until this process ends. */
  static Server start(Scratch scratch) throws IOException {
    Server server = new Server(scratch);
    ServerSocketChannel socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    socket.bind(UnixDomainSocketAddress.of(scratch.file(Link.SOCKET)), 1024);
    inBackground("roadcast-server", () -> server.accept(socket));
    return server;
  }

  static void inBackground(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  private void accept(ServerSocketChannel socket) {
    try (socket) {
      while (true) {
        Link link = new Link(socket.accept());
        inBackground("roadcast-batch", () -> serve(link));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void serve(Link link) {
    try (link) {
      link.send(outcome(link));
    } catch (IOException e) {
      // The command has gone, and its tasks have been stopped.
    }
  }

  private Event outcome(Link link) {
    try {
      Batch batch = link.receive(Batch.class);
      new BatchRun(application(batch.needs()), batch, link).run();
      return new Event.Finished();
    } catch (Refusal e) {
      return e.event();
    } catch (Exception | LinkageError e) {
      // Scala throws checked exceptions without declaring them.
      LoggerFactory.getLogger(Server.class).warn("A batch was cut short", e);
      return new Event.Broken(
          "Spark stopped: " + BatchRun.summary(e) + " (" + scratch.citeLog() + ")");
    }
  }

  private synchronized Application application(Needs needs)
      throws IOException, InterruptedException {
    if (refusal != null) {
      throw refusal;
    }
    if (application == null) {
      try {
        application = Application.start(needs, scratch);
      } catch (Refusal e) {
        refusal = e;
        throw e;
      }
    }
    if (!application.needs().cover(needs)) {
      throw new Refusal(
          new Event.Refused(
              "spark-submit",
              "its application was started for other --threads or --device",
              "Submit this work by itself",
              false));
    }
    return application;
  }

  synchronized void stop() {
    if (application != null) {
      application.context().stop();
    }
  }
}
