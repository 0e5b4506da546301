package roadcast.serving.internal;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.training.internal.Mappers;

/**
 * Times a service on the loopback as its clients see it. See benchmarks/serving.sh.
 *
 * <p>Arguments: PORT DATA.arrow STEPS SECONDS. It sends all but the last STEPS steps, then times
 * each of those as JSON with the forecast that follows, and then reads from 32 clients.
 */
final class ServiceLoad {
  private static final int CLIENTS = 32;
  private static final String FORECAST = "/api/v1/forecast?level=90";

  private record Reading(LocalDateTime time, String node, Float value) {}

  /** A connection that is kept alive, and costs the two cores little. */
  private static final class Client implements Closeable {
    private final Socket socket;
    private final InputStream in;
    private final byte[] buffer = new byte[1 << 18];

    Client(int port) throws IOException {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setTcpNoDelay(true);
      in = new BufferedInputStream(socket.getInputStream());
    }

    /** Returns the size of the answer, which must have status 200. */
    int send(String path, String type, byte[] body) throws IOException {
      String head =
          (body.length == 0 ? "GET " : "POST ")
              + path
              + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: "
              + type
              + "\r\nContent-Length: "
              + body.length
              + "\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(StandardCharsets.US_ASCII));
      socket.getOutputStream().write(body);
      StringBuilder answer = new StringBuilder();
      while (answer.indexOf("\r\n\r\n", answer.length() - 4) < 0) {
        IOUtils.readFully(in, buffer, 0, 1);
        answer.append((char) buffer[0]);
      }
      int length =
          Integer.parseInt(
              StringUtils.substringBetween(answer.toString(), "Content-Length: ", "\r"));
      if (answer.indexOf("HTTP/1.1 200") != 0) {
        throw new IOException(answer + new String(in.readNBytes(length), StandardCharsets.UTF_8));
      }
      for (int left = length; left > 0; left -= buffer.length) {
        IOUtils.readFully(in, buffer, 0, Math.min(left, buffer.length));
      }
      return length;
    }

    int get(String path) throws IOException {
      return send(path, "text/plain", new byte[0]);
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }

  private ServiceLoad() {}

  public static void main(String[] args) throws Exception {
    int port = Integer.parseInt(args[0]);
    Readings readings = ArrowStore.read(Path.of(args[1])).readings();
    int steps = Integer.parseInt(args[2]);
    int first = readings.steps() - steps;
    int piece = 2_000_000 / readings.nodes().size();
    double[] millis = new double[steps];
    try (Client client = new Client(port)) {
      for (int from = 0; from < first; from += piece) {
        client.send(
            "/api/v1/readings",
            "text/csv",
            csv(readings.slice(from, Math.min(first, from + piece))));
      }
      for (int step = 0; step < steps; step++) {
        byte[] body = json(readings, first + step);
        long start = System.nanoTime();
        client.send("/api/v1/readings", "application/json", body);
        client.get(FORECAST);
        millis[step] = (double) (System.nanoTime() - start) / 1e6;
      }
    }
    report("a step taken and forecast, all " + steps, millis);
    report("the same, without the first tenth", Arrays.copyOfRange(millis, steps / 10, steps));
    Duration length = Duration.ofSeconds(Long.parseLong(args[3]));
    if (!length.isZero()) {
      read(port, FORECAST, length);
      read(port, FORECAST + "&nodes=" + readings.nodes().get(0), length);
    }
  }

  private static void report(String name, double[] millis) {
    double[] sorted = Arrays.stream(millis).sorted().toArray();
    System.out.printf(
        "%s: median %.1f ms, 99th percentile %.1f, most %.1f%n",
        name,
        sorted[sorted.length / 2],
        sorted[sorted.length * 99 / 100],
        sorted[sorted.length - 1]);
  }

  private static void read(int port, String path, Duration length) throws Exception {
    long end = System.nanoTime() + length.toNanos();
    Callable<Integer> reader =
        () -> {
          try (Client client = new Client(port)) {
            int count = 0;
            for (; System.nanoTime() < end; count++) {
              client.get(path);
            }
            return count;
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try (Client one = new Client(port)) {
      long count = 0;
      for (Future<Integer> done : threads.invokeAll(Collections.nCopies(CLIENTS, reader))) {
        count += done.get();
      }
      System.out.printf(
          "%s: %d reads a second, of %d bytes each%n",
          path, count / length.toSeconds(), one.get(path));
    } finally {
      threads.shutdown();
    }
  }

  private static byte[] csv(Readings readings) {
    StringBuilder text = new StringBuilder("time," + String.join(",", readings.nodes()));
    for (int step = 0; step < readings.steps(); step++) {
      text.append('\n').append(readings.timeline().time(step));
      for (int node = 0; node < readings.nodes().size(); node++) {
        text.append(',').append(CsvFields.number(readings.value(0, node, step)));
      }
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static byte[] json(Readings readings, int step) throws IOException {
    List<Reading> rows = new ArrayList<>();
    for (String node : readings.nodes()) {
      float value = readings.value(0, rows.size(), step);
      rows.add(
          new Reading(readings.timeline().time(step), node, Float.isNaN(value) ? null : value));
    }
    return Mappers.JSON.writeValueAsBytes(rows);
  }
}
