package roadcast.benchmarks.internal.speed;

import java.util.List;
import java.util.Locale;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.linalg.BlasLibrary;
import roadcast.models.internal.neural.kernels.cpu.MachineCode;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jBackend;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.run.Provenance;

/** The host's side of a machine, in words. */
public final class HostDescription {
  private HostDescription() {}

  /** A line each. ND4J must have been loaded. */
  public static List<String> describe() {
    return List.of(
        "Roadcast "
            + Provenance.version()
            + " on Java "
            + Runtime.version()
            + ", "
            + System.getProperty("os.name")
            + " "
            + System.getProperty("os.arch"),
        String.format(
            Locale.ROOT,
            "Allocation: %s, %s by default, %.1f GiB",
            Words.count(MachineShare.cores(), "logical CPU"),
            Words.count(MachineShare.defaultThreads(), "thread"),
            MachineShare.memoryBytes() / (double) (1L << 30)),
        "ND4J backend of this process: " + Nd4jBackend.name(),
        "BLAS: "
            + blas()
            + MachineCode.widest()
                .map(code -> ", with Roadcast's own " + code + " code")
                .orElse(""));
  }

  /** JavaCPP does not bind the function that tells which kernel OpenBLAS chose for this CPU. */
  private static String blas() {
    String forced = System.getenv("OPENBLAS_CORETYPE");
    try {
      return BlasLibrary.open()
          .map(library -> library.getFunction("openblas_get_config"))
          .map(config -> config.invokeString(new Object[0], false))
          .map(
              config ->
                  config + (forced == null ? "" : " (OPENBLAS_CORETYPE forces " + forced + ")"))
          .orElse("not OpenBLAS");
    } catch (LinkageError e) {
      return "OpenBLAS, whose kernel cannot be read: " + e.getMessage();
    }
  }
}
