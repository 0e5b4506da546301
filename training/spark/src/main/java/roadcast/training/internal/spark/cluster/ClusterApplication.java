package roadcast.training.internal.spark.cluster;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import roadcast.training.internal.spark.wire.TaskResources;

/** A Spark application that is set up for Roadcast's tasks. */
record ClusterApplication(JavaSparkContext context, TaskResources needs, ClasspathShipper shipper) {
  /** Whether Spark copies the worker's jars. If not, they must be at the same paths everywhere. */
  static final String SHIP = "spark.roadcast.ship";

  private static final String TIMEOUT = "spark.roadcast.master.timeout";
  private static final String ATTEMPTS = "spark.task.maxFailures";
  private static final int USUAL_ATTEMPTS = 3;
  private static final String EXCLUSION = "spark.excludeOnFailure.";
  private static final String TASK_CPUS = "spark.task.cpus";
  private static final String EXECUTOR_GPUS = "spark.executor.resource.gpu.amount";

  /** Whatever the {@code spark.*} system properties say holds, unless jobs could not work so. */
  static ClusterApplication start(TaskResources needs, ScratchFolder scratch)
      throws IOException, InterruptedException {
    SparkConf conf = new SparkConf();
    ClasspathShipper shipper = new ClasspathShipper(scratch);
    if (needs.master() != null) {
      if (!MasterCheck.isStandalone(needs.master()) && !MasterCheck.isLocal(needs.master())) {
        throw MasterCheck.malformed(needs.master());
      }
      conf.setMaster(needs.master())
          .setJars(new String[] {shipper.copy(ownCode(), "roadcast-tasks.jar").toString()})
          .setIfMissing("spark.app.name", "Roadcast")
          .setIfMissing("spark.ui.enabled", "false");
    }
    String master = conf.get("spark.master");
    if (MasterCheck.isStandalone(master)) {
      MasterCheck.requireListening(master);
    } else if (MasterCheck.isLocal(master)) {
      if (needs.gpu()) {
        throw BatchRefusal.lasting(
            "--device cuda", master + " hands out no GPUs", "On one machine, leave out Spark");
      }
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setMaster(MasterCheck.withAttempts(master, conf.getInt(ATTEMPTS, USUAL_ATTEMPTS)));
    }
    configure(conf, needs);
    return new ClusterApplication(connect(conf, master, scratch), needs, shipper);
  }

  private static void configure(SparkConf conf, TaskResources needs) {
    String others = conf.get("spark.plugins", "");
    conf.set("spark.plugins", EventRelay.class.getName() + (others.isEmpty() ? "" : "," + others))
        // Two attempts at once would share one part's checkpoints.
        .set("spark.speculation", "false")
        .setIfMissing(ATTEMPTS, String.valueOf(USUAL_ATTEMPTS))
        // Executors only pass lines on, so a quick start is all that matters.
        .setIfMissing("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
        .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.getDouble(TASK_CPUS, 1) < needs.cpus()) {
      conf.set(TASK_CPUS, String.valueOf(needs.cpus()));
    }
    if (needs.gpu()) {
      conf.setIfMissing("spark.task.resource.gpu.amount", "1");
      if (!conf.contains(EXECUTOR_GPUS)) {
        // An executor for each card. One that took all cores would leave the other cards idle.
        conf.set(EXECUTOR_GPUS, "1").setIfMissing("spark.executor.cores", conf.get(TASK_CPUS, "1"));
      }
    }
  }

  private static Path ownCode() throws IOException {
    try {
      return Path.of(
          ClusterApplication.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  /** Other managers than the standalone one queue an application, and so have no time limit. */
  private static JavaSparkContext connect(SparkConf conf, String master, ScratchFolder scratch)
      throws InterruptedException {
    long seconds = conf.getTimeAsSeconds(TIMEOUT, "30s");
    FutureTask<JavaSparkContext> start = new FutureTask<>(() -> new JavaSparkContext(conf));
    DriverServer.inBackground("roadcast-start", start);
    try {
      return MasterCheck.isStandalone(master) ? start.get(seconds, TimeUnit.SECONDS) : start.get();
    } catch (TimeoutException e) {
      throw BatchRefusal.lasting(
          "--master " + master,
          "it takes connections, but did not answer within "
              + seconds
              + " s ("
              + scratch.citeLog()
              + ")",
          "Give the master's own port, not its page's; and for another Spark than "
              + org.apache.spark.package$.MODULE$.SPARK_VERSION()
              + ", use the cluster's spark-submit");
    } catch (ExecutionException e) {
      throw BatchRefusal.lasting(
          "--master " + master,
          "Spark would not start: " + BatchRun.summary(e) + " (" + scratch.citeLog() + ")",
          "Check --threads and the spark.* settings");
    }
  }

  /** The classpath as tasks know it: names among Spark's files, or else absolute paths. */
  List<String> distribute(List<String> classpath) throws IOException {
    return context.getConf().getBoolean(SHIP, true) ? shipper.ship(context, classpath) : classpath;
  }

  /**
   * Has the next task's retries leave an executor on which it fails. Spark gives a task up once
   * every executor is excluded, so each gets its share of the attempts: all of them, if it is the
   * only one. Spark reads these settings anew for each job. The user's own take precedence.
   */
  void spreadAttempts() {
    if (System.getProperties().stringPropertyNames().stream()
        .anyMatch(key -> key.startsWith(EXCLUSION))) {
      return;
    }
    SparkConf conf = context.sc().conf();
    int attempts = conf.getInt(ATTEMPTS, USUAL_ATTEMPTS);
    int executors = Math.max(1, executors());
    conf.set(EXCLUSION + "taskAndStage.enabled", "true")
        .set(
            EXCLUSION + "task.maxTaskAttemptsPerExecutor",
            String.valueOf((attempts + executors - 1) / executors))
        .set(EXCLUSION + "task.maxTaskAttemptsPerNode", String.valueOf(attempts));
  }

  int executors() {
    // The driver is listed too.
    return context.isLocal() ? 1 : context.sc().statusTracker().getExecutorInfos().length - 1;
  }
}
