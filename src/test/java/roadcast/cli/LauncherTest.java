package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real launcher in a tiny checkout, with scripts in place of Maven and Java. */
@EnabledOnOs({OS.LINUX, OS.MAC})
@Timeout(60)
class LauncherTest {
  private static final String MODEL = "my checkout/models/src/main/java/Model.java";
  private static final String CUDA_PROPERTY = "-Droadcast.cuda.classpath=";

  @TempDir Path home;
  private final Map<String, String> environment = new HashMap<>();
  private final List<ProcessHandle> started = new ArrayList<>();

  private record Launch(Process process, Path out, Path err) {
    Launch finish() throws IOException, InterruptedException {
      process.getOutputStream().close();
      process.waitFor();
      return this;
    }

    List<String> lines() throws IOException {
      return Files.readAllLines(out);
    }

    String classpath() throws IOException {
      assertThat(lines()).as(Files.readString(err)).contains("-cp");
      return lines().get(lines().indexOf("-cp") + 1);
    }

    Path ownJar() throws IOException {
      return Path.of(classpath().split(":", -1)[0]);
    }

    String cudaClasspath() throws IOException {
      return lines().stream().filter(line -> line.startsWith(CUDA_PROPERTY)).findAny().orElse("");
    }

    void assertFailed(int status, String... phrases) {
      assertThat(process.exitValue()).isEqualTo(status);
      assertThat(out).isEmptyFile();
      assertThat(err).content().contains(phrases);
    }
  }

  @BeforeEach
  void layOut() throws IOException {
    write("my checkout/pom.xml", "root");
    write("my checkout/models/pom.xml", "models");
    write(MODEL, "one");
    install("my checkout/roadcast", Files.newInputStream(Path.of("../roadcast")));
    install("tools/mvn", getClass().getResourceAsStream("mock-mvn"));
    install("my jdk/bin/java", getClass().getResourceAsStream("mock-java"));
    install("my jdk/bin/javac", InputStream.nullInputStream());
    write("my jdk/release", "JAVA_VERSION=\"17.0.2\"");
    write("builds", "");
    Files.createSymbolicLink(home.resolve("tools/link"), Path.of("../my checkout/roadcast"));
    environment.put("PATH", home.resolve("tools") + ":" + System.getenv("PATH"));
    environment.put("JAVA_HOME", home.resolve("my jdk").toString());
    environment.put("ROADCAST_CACHE", "my cache");
    environment.put("MOCK", home.toString());
  }

  @AfterEach
  void endProcesses() {
    started.forEach(
        process -> {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
        });
  }

  @Test
  void becomesJavaAndHandsOverArgumentsAndInput() throws Exception {
    Launch launch = start("forecast", "data.missing=[0, 1]", "*", "");
    launch.process().getOutputStream().write("readings".getBytes(StandardCharsets.UTF_8));
    assertThat(launch.finish().lines())
        .startsWith("pid=" + launch.process().pid())
        .endsWith("roadcast.cli.Main", "forecast", "data.missing=[0, 1]", "*", "", "readings");
    assertThat(launch.err()).content().contains("building").doesNotContain("Maven chatter");
    assertThat(launch.ownJar()).startsWith(home.resolve("my cache")).hasContent("one");
    assertThat(home.resolve("my checkout/src/target")).doesNotExist();
  }

  @Test
  void buildsOnlyWhenTheContentOfMainSourcesOrPomsChanges() throws Exception {
    Path first = run().ownJar();
    write(MODEL, "one");
    write("my checkout/models/src/test/java/ModelTest.java", "test");
    write("my checkout/README.md", "text");
    assertThat(run().err()).isEmptyFile();
    assertThat(builds()).isEqualTo(1);

    FileTime time = Files.getLastModifiedTime(home.resolve(MODEL));
    Files.setLastModifiedTime(write(MODEL, "two"), time);
    assertThat(run().ownJar()).hasContent("two");
    assertThat(first).hasContent("one");
    write("my checkout/models/pom.xml", "changed");
    run();
    assertThat(builds()).isEqualTo(3);
  }

  @Test
  void buildsAgainWhenAJarHasGone() throws Exception {
    List<Path> jars = Stream.of(run().classpath().split(":")).map(Path::of).toList();
    assertThat(jars).hasSize(3);
    for (Path jar : jars) {
      Files.delete(jar);
      run();
      assertThat(jar).exists();
    }
  }

  @Test
  void simultaneousStartsShareOneBuild() throws Exception {
    Path hold = write("hold", "");
    Launch first = start();
    await(home.resolve("builds"), "package");
    Launch second = start();
    await(second.err(), "waiting");
    Files.delete(hold);
    assertThat(second.finish().classpath()).isEqualTo(first.finish().classpath());
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void aKilledBuildBlocksNobody() throws Exception {
    write("hold", "");
    Launch killed = start();
    await(home.resolve("builds"), "package");
    killed.process().descendants().forEach(started::add);
    killed.process().destroyForcibly().waitFor();
    // Its Maven lives on, still held, while the next one runs free.
    environment.put("MOCK", Files.createDirectory(home.resolve("free")).toString());
    assertThat(run().ownJar()).hasContent("one");
  }

  @Test
  void aTerminatedBuildTakesMavenWithIt() throws Exception {
    write("hold", "");
    Launch launch = start();
    await(home.resolve("builds"), "package");
    List<ProcessHandle> maven = launch.process().children().toList();
    started.addAll(maven);
    launch.process().destroy();
    assertThat(launch.process().waitFor()).isEqualTo(143);
    assertThat(maven).isNotEmpty().noneMatch(ProcessHandle::isAlive);
  }

  @Test
  void aFailedBuildShowsWhyAndRunsNoOlderOne() throws Exception {
    run();
    write(MODEL, "broken");
    run().assertFailed(1, "Model.java does not compile", "the build failed");
  }

  @Test
  void prunesOnlyOldBuildsThatNobodyHolds() throws Exception {
    Launch running = start();
    await(running.out(), "roadcast.cli.Main");
    write(MODEL, "two");
    Path old = run().ownJar();
    write(MODEL, "three");
    Path recent = run().ownJar();
    FileTime longAgo = FileTime.from(Instant.now().minus(Duration.ofDays(40)));
    for (Path jar : List.of(running.ownJar(), old)) {
      Files.setLastModifiedTime(jar.getParent().resolveSibling("used"), longAgo);
    }
    write(MODEL, "four");
    run();
    assertThat(old).doesNotExist();
    assertThat(recent).exists();
    assertThat(running.ownJar()).exists();
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void keepsCudaUntilToldOtherwise() throws Exception {
    assertThat(run().cudaClasspath()).isEmpty();
    run("build", "--cuda");
    write(MODEL, "two");
    write("my plugin.jar", "");
    environment.put("ROADCAST_PLUGINS", "my plugin.jar");
    Launch launch = run();
    assertThat(launch.classpath()).contains("native-1.jar").endsWith("/my plugin.jar");
    assertThat(launch.cudaClasspath())
        .contains("cuda-1.jar")
        .doesNotContain("native-1.jar")
        .endsWith("/my plugin.jar");
    run("build", "--cuda-libraries");
    run("build");
    assertThat(run().cudaClasspath()).contains("bundled-1.jar");
    run("build", "--no-cuda");
    assertThat(run().cudaClasspath()).isEmpty();
  }

  @Test
  void keepsSparkUntilToldOtherwiseAndOffTheCommandsClasspath() throws Exception {
    String property = "-Droadcast.spark.classpath=";
    assertThat(run().lines()).noneMatch(line -> line.startsWith(property));
    assertThat(run("build", "--spark").lines())
        .singleElement()
        .satisfies(
            jar -> assertThat(Path.of(jar)).hasFileName("roadcast-spark-0.2.0.jar").exists());
    write(MODEL, "two");
    Launch launch = run();
    assertThat(launch.classpath()).endsWith("/roadcast-spark-0.2.0.jar").doesNotContain("spark-1");
    assertThat(launch.lines())
        .anyMatch(line -> line.matches(property + ".*roadcast-spark-0.2.0.jar:[^:]*spark-1.jar"));
    run("build", "--no-spark");
    assertThat(run().out()).content().doesNotContain("spark");
  }

  @Test
  void suitsItsFlagsToTheJavaAndTheUser() throws Exception {
    String nativeAccess = "--enable-native-access=ALL-UNNAMED";
    assertThat(run().lines()).contains("-XX:+UseSerialGC").doesNotContain(nativeAccess);
    write("my jdk/release", "JAVA_VERSION=\"25\"");
    environment.put("ROADCAST_JAVA_OPTS", "-Xmx3g -XX:+UseG1GC");
    assertThat(run().lines())
        .contains(nativeAccess, "-Xms128m", "-Xmx3g", "-XX:+UseG1GC")
        .doesNotContain("-XX:+UseSerialGC");
    environment.put("ROADCAST_JAVA_OPTS", "-Xmx64m");
    assertThat(run().lines()).contains("-Xmx64m").doesNotContain("-Xms128m");
  }

  @Test
  void swapsInTheOlderOpenBlasOnAnOlderGlibcAlone() throws Exception {
    environment.put("ROADCAST_GLIBC", "2.35");
    assertThat(run().classpath()).contains("openblas-2.jar").doesNotContain("openblas-1.jar");
    environment.put("ROADCAST_GLIBC", "2.34");
    assertThat(run().classpath())
        .contains("openblas-1.jar", "native-1.jar", "roadcast-cli")
        .doesNotContain("openblas-2.jar");
    environment.put("ROADCAST_GLIBC", "el8");
    run().assertFailed(2, "ROADCAST_GLIBC", "such as 2.28");
  }

  @Test
  void aForecastMapsOnlyAWholeArchiveOfTheSameJars() throws Exception {
    String record = "-Droadcast.class.archive=";
    String[] forecast = {"forecast", "my run", "--values", "new.csv"};
    write("my jdk/lib/server/classes.jsa", "");
    write("my jdk/lib/modules", "");
    write("my run/config.yaml", "model:\n  type: \"ar\"\n");
    List<String> first = run(forecast).lines();
    String asked = first.stream().filter(flag -> flag.startsWith(record)).findAny().orElseThrow();
    String archive = asked.substring(record.length());
    assertThat(first).contains("-XX:TieredStopAtLevel=1");
    assertThat(Path.of(archive)).startsWithRaw(home.resolve("my cache"));

    FileTime time = Files.getLastModifiedTime(write(archive, "whole"));
    write(archive + ".size", "5\n");
    Files.write(
        home.resolve("new.csv"),
        new SplittableRandom(0).ints(1 << 20).mapToObj(Integer::toString).toList());
    assertThat(run(forecast).lines())
        .contains("-XX:SharedArchiveFile=" + archive)
        .doesNotContain(asked, "-XX:TieredStopAtLevel=1");

    environment.put("ROADCAST_PLUGINS", write("plugin.jar", "").toString());
    assertThat(run(forecast).out()).content().contains(record).doesNotContain(archive);
    environment.remove("ROADCAST_PLUGINS");
    Files.setLastModifiedTime(write(archive, "cut"), time);
    assertThat(run(forecast).out()).content().contains(asked).doesNotContain("SharedArchiveFile");
  }

  @Test
  void keepsTheHeapWithinSlurmsMemory() throws Exception {
    environment.put("SLURM_MEM_PER_NODE", "0");
    assertThat(run().out()).content().doesNotContain("MaxRAM=");
    environment.put("SLURM_MEM_PER_CPU", "500");
    environment.put("SLURM_CPUS_ON_NODE", "6");
    assertThat(run().lines()).contains("-XX:MaxRAM=3000m");
    environment.put("SLURM_MEM_PER_NODE", "2048");
    assertThat(run().lines()).contains("-XX:MaxRAM=2048m");
  }

  @Test
  void tellsJavaTheCommandThatStartsIt() throws Exception {
    Path link = home.resolve("tools/link");
    assertThat(run().lines()).contains("-Droadcast.command=link");
    environment.put("PATH", System.getenv("PATH"));
    assertThat(run().lines()).contains("-Droadcast.command=" + link);
  }

  @Test
  void namesWhatIsWrongBeforeBuilding() throws Exception {
    run("build", "--gpu").assertFailed(2, "--gpu is not an option");
    Files.delete(home.resolve("my jdk/bin/javac"));
    run().assertFailed(1, "has no compiler");
    environment.put("ROADCAST_PLUGINS", "absent.jar");
    run().assertFailed(2, "ROADCAST_PLUGINS", "absent.jar");
    write("my jdk/release", "JAVA_VERSION=\"1.8.0_292\"");
    run().assertFailed(1, "is Java 8", "17 or later");
    environment.put("JAVA_HOME", home.toString());
    run().assertFailed(1, "JAVA_HOME", "no bin/java");
    assertThat(builds()).isZero();
  }

  private Launch run(String... arguments) throws IOException, InterruptedException {
    return start(arguments).finish();
  }

  /** Starts the launcher through a link, from outside the checkout. */
  private Launch start(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(home.resolve("tools/link").toString()));
    command.addAll(List.of(arguments));
    Path out = Files.createTempFile(home, "out", "");
    Path err = Files.createTempFile(home, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process.toHandle());
    return new Launch(process, out, err);
  }

  private int builds() throws IOException {
    return Files.readAllLines(home.resolve("builds")).size();
  }

  private static void await(Path file, String text) throws IOException, InterruptedException {
    while (!Files.readString(file).contains(text)) {
      Thread.sleep(10);
    }
  }

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(home.resolve(name).getParent());
    return Files.writeString(home.resolve(name), content);
  }

  private void install(String name, InputStream script) throws IOException {
    Path file = write(name, "");
    try (script) {
      Files.copy(script, file, StandardCopyOption.REPLACE_EXISTING);
    }
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }
}
