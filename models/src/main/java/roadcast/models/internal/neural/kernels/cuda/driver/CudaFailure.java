package roadcast.models.internal.neural.kernels.cuda.driver;

/** A fault of a card, its driver or NVIDIA's libraries, and not of the work that was asked for. */
public final class CudaFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What went wrong, as far as the mending goes. */
  public enum Kind {
    OUT_OF_MEMORY("See in nvidia-smi what else holds the card's memory"),
    UNAVAILABLE(
        "See the card's compute mode with nvidia-smi -q -d COMPUTE,"
            + " and give an exclusive card one worker"),
    LIBRARY(
        "Set "
            + CudaToolkit.VARIABLE
            + " to a folder with a whole copy of cuBLAS and NVRTC, of CUDA 12 or 13"),
    OTHER("Look for faults of the card with nvidia-smi -q, and for Xid errors in the system's log");

    private final String remedy;

    Kind(String remedy) {
      this.remedy = remedy;
    }
  }

  private final Kind kind;

  public CudaFailure(Kind kind, String problem) {
    super(problem);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  /** How to mend it, as a sentence without its full stop. */
  public String remedy() {
    return kind.remedy;
  }
}
