package roadcast.training.internal.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.models.Compute;
import roadcast.training.Experiment;
import roadcast.training.Heard;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Town;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.Placement;

/** A whole STGCN, trained on 20 simulated nodes by each kind of kernels and on a GPU. */
class DevicesAgreeTest {
  @TempDir private static Path folder;
  private static Experiment experiment;
  private static double fused;

  @BeforeAll
  static void trainFused() {
    Town town = new Town(Simulator.simulate(20, 5, Town.INTERVAL, 0));
    experiment = town.experiment(folder, "model.type=stgcn", "training.epochs=5");
    fused = experiment.train(folder.resolve("fused")).validation().all().mae();
  }

  private static void requireAgreement(String name, Run run) {
    double error = run.validation().all().mae();
    System.out.println("Validation MAE: fused " + fused + ", " + name + " " + error);
    assertThat(error).isCloseTo(fused, withinPercentage(1));
  }

  @Test
  void thePortableKernelsReachTheFusedOnesError() {
    requireAgreement(
        "portable",
        experiment.kernels(Compute.KernelKind.PORTABLE).train(folder.resolve("portable")));
  }

  @Test
  void aGpuReachesTheCpusErrorAndItsRunLoadsOnTheCpu() {
    Placement placement = Placement.choose(new DeviceRequest.Auto(), null, true, CudaHost::probe);
    // Whoever names a CUDA classpath wants this test, and is told why it cannot run.
    assumeTrue(
        (placement instanceof Placement.Cuda && System.getenv("ROADCAST_STAND_IN") == null)
            || System.getProperty(CudaHost.CLASSPATH_PROPERTY) != null,
        placement.reason());
    Heard heard = new Heard();
    Run run = experiment.device("cuda").listener(heard).train(folder.resolve("cuda"));
    requireAgreement("cuda", run);
    double onTheCard =
        heard.epochs.stream().mapToDouble(Listener.Epoch::validationMae).min().orElseThrow();
    assertThat(run.validation().all().mae()).isCloseTo(onTheCard, withinPercentage(0.1));
    assertThat(run.evaluation().score().scores().all().mae())
        .isCloseTo(run.test().orElseThrow().all().mae(), withinPercentage(0.1));
  }
}
