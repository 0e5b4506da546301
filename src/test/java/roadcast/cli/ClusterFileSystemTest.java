package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import roadcast.training.internal.process.ChildPipe;

/** Commands on a file system that has no locks, and that keeps files in use as NFS does. */
@EnabledOnOs(OS.LINUX)
class ClusterFileSystemTest extends CommandTestBase {
  private static final Path COMPILER = Path.of("/usr/bin/g++");

  @BeforeEach
  void build() throws Exception {
    assumeTrue(Files.isExecutable(COMPILER), "The imitation of the file system needs g++");
    String source = Path.of(getClass().getResource("cluster_fs.cpp").toURI()).toString();
    List<String> command = new ArrayList<>(List.of(COMPILER.toString(), source));
    command.addAll(words("-std=c++20 -Wall -Werror -shared -fPIC -o @fs.so -ldl"));
    finish(new ProcessBuilder(command)).done();
    write("v.csv", ramp(0, 600, "ab"));
  }

  private Outcome onCluster(String line) throws Exception {
    String classpath = System.getProperty("java.class.path");
    ProcessBuilder builder =
        new ProcessBuilder(
            ChildPipe.JAVA, "-XX:TieredStopAtLevel=1", "-cp", classpath, Main.class.getName());
    // A collection would unmap the jobs' data, and so spare the run the fault that is tested.
    builder
        .command()
        .addAll(1, List.of("-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC", "-Xmx2g"));
    builder.command().addAll(words(line + " data.values=@v.csv model.type=ar"));
    builder.environment().put("LD_PRELOAD", folder.resolve("fs.so").toString());
    builder.environment().put("CLUSTER_FS_ROOT", folder.toRealPath().toString());
    return finish(builder);
  }

  private static Outcome finish(ProcessBuilder builder) throws Exception {
    Process process = builder.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Outcome(process.waitFor(), "", printed);
  }

  @Test
  void trainingAndSweepsFinishAndKeepOtherHostsOut() throws Exception {
    onCluster("train --out @run").done();
    assertThat(folder.resolve("run/fit-1/work")).isDirectoryContaining("glob:**/.nfs*");
    assertThat(folder.resolve("run")).isDirectoryNotContaining("glob:**/.lease*");
    run("evaluate @run").done();

    write("run/.lease-7@another-host", "");
    onCluster("train --out @run --overwrite").refused("process 7 on another-host");

    onCluster("sweep --out @sweep sweep.method=grid sweep.space.model.order=[1,2]").done();
  }
}
