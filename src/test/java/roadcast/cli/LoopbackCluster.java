package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A standalone Spark master and two workers, in JVMs of their own, all on 127.0.0.1. */
final class LoopbackCluster {
  /** What each worker's discovery script claims as its GPU. There is no such card. */
  static final List<String> CARDS = List.of("5", "7");

  private static final String HOST = "127.0.0.1";

  private final Path home;
  private final String url;
  private final List<Process> workers = new ArrayList<>();

  /** Lays the jars out as a distribution has them, starts all, and waits for the workers. */
  LoopbackCluster(Path home, String jars) throws IOException, InterruptedException {
    this.home = home;
    Files.createFile(home.resolve("RELEASE"));
    Path links = Files.createDirectory(home.resolve("jars"));
    for (String jar : jars.split(File.pathSeparator, -1)) {
      Files.createSymbolicLink(links.resolve(Path.of(jar).getFileName()), Path.of(jar));
    }
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    url = "spark://" + HOST + ":" + port;
    Process master =
        daemon("master", List.of("-Dspark.master.rest.enabled=false"), "master.Master", port);
    await(master, "master", "New state: ALIVE");
    for (String card : CARDS) {
      workers.add(worker(card));
    }
    for (int i = 0; i < CARDS.size(); i++) {
      await(workers.get(i), "worker-" + CARDS.get(i), "Successfully registered with master");
    }
  }

  String url() {
    return url;
  }

  private Process worker(String card) throws IOException {
    String name = "worker-" + card;
    Path script =
        Files.writeString(
            home.resolve(name + ".sh"),
            "#!/bin/sh\necho '{\"name\": \"gpu\", \"addresses\": [\"" + card + "\"]}'\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    return daemon(
        name,
        List.of(
            "-Dspark.worker.resource.gpu.amount=1",
            "-Dspark.worker.resource.gpu.discoveryScript=" + script),
        "worker.Worker",
        0,
        "--cores",
        "1",
        "--memory",
        "1g",
        "--work-dir",
        home.resolve(name).toString(),
        url);
  }

  private Process daemon(String name, List<String> flags, String main, int port, String... more)
      throws IOException {
    List<String> arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("org.apache.spark.deploy." + main, "--host", HOST));
    arguments.addAll(List.of("--port", String.valueOf(port), "--webui-port", "0"));
    arguments.addAll(List.of(more));
    return spark(arguments)
        .redirectErrorStream(true)
        .redirectOutput(home.resolve(name + ".log").toFile())
        .start();
  }

  /** What bin/spark-submit runs, with this cluster as its master. */
  ProcessBuilder submit(List<String> arguments) {
    List<String> all = new ArrayList<>(List.of("org.apache.spark.deploy.SparkSubmit"));
    all.addAll(List.of("--master", url, "--conf", "spark.ui.enabled=false"));
    all.addAll(arguments);
    return spark(all);
  }

  static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  private ProcessBuilder spark(List<String> arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(java(), "-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    builder.command().add("-Djava.io.tmpdir=" + home);
    builder.command().addAll(List.of("-cp", home.resolve("jars") + File.separator + "*"));
    builder.command().addAll(arguments);
    builder.environment().put("SPARK_HOME", home.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("SPARK_LOCAL_IP", HOST);
    return builder;
  }

  private void await(Process process, String name, String phrase)
      throws IOException, InterruptedException {
    Path log = home.resolve(name + ".log");
    while (!Files.readString(log).contains(phrase)) {
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
      Thread.sleep(50);
    }
  }

  /** Kills the worker of one of the newest application's executors, as if its machine had died. */
  void killWorkerOf(String executor) throws IOException {
    for (int i = 0; i < CARDS.size(); i++) {
      try (Stream<Path> applications = Files.list(home.resolve("worker-" + CARDS.get(i)))) {
        if (Files.exists(applications.max(Path::compareTo).orElseThrow().resolve(executor))) {
          Process worker = workers.get(i);
          kill(Stream.concat(Stream.of(worker.toHandle()), worker.descendants()).toList());
          return;
        }
      }
    }
    throw new AssertionError("No worker has the executor " + executor);
  }

  /** JUnit would warn of each link that it has to delete. */
  void unlinkJars() throws IOException {
    try (Stream<Path> links = Files.list(home.resolve("jars"))) {
      for (Path link : links.toList()) {
        Files.delete(link);
      }
    }
  }

  static void kill(List<ProcessHandle> processes) {
    processes.forEach(ProcessHandle::destroyForcibly);
  }
}
