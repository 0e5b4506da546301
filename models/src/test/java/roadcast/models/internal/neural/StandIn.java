package roadcast.models.internal.neural;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import roadcast.models.internal.neural.kernels.cuda.CudaKernels;

/** The stand-in cards that {@code .ci/with-stand-in} gives a process. */
public final class StandIn {
  /** Of the tests that need them, or that check more with them. */
  public static final String TAG = "cuda";

  /** Names the folder with NVIDIA's headers and libraries. */
  public static final String VARIABLE = "ROADCAST_STAND_IN";

  /** Marks tests that are skipped without them. */
  @Retention(RetentionPolicy.RUNTIME)
  @Tag(TAG)
  @EnabledIfEnvironmentVariable(
      named = VARIABLE,
      matches = ".+",
      disabledReason = "It needs the stand-in cards of .ci/with-stand-in")
  public @interface Required {}

  private StandIn() {}

  public static boolean present() {
    return System.getenv(VARIABLE) != null;
  }

  /** Every loan is an allocation of its exact size, so that the sanitizer sees any overrun. */
  public static CudaKernels kernels() {
    CudaKernels kernels = new CudaKernels(0, 1);
    kernels.workspace().lendExactly();
    return kernels;
  }

  /** The real headers and libraries of CUDA 12 or 13. */
  public static Path toolkit(int version) {
    return Path.of(System.getenv(VARIABLE), "cuda-" + version, "targets", "x86_64-linux");
  }
}
