package roadcast.benchmarks.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Speed;
import roadcast.models.Compute;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.KernelProbe;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.ChildJvm;
import roadcast.training.internal.jobs.ChildMain;

/** A process on one card, which times steps and probes the kernels there. */
public final class DeviceProcess implements AutoCloseable {
  private static final int LINES_KEPT = 12;

  /** A timer to run, or none to probe the kernels. */
  record Request(@Nullable StepTimer timer) {}

  private final ChildJvm child;

  /** Starts it on the card of that position in the placement. */
  public DeviceProcess(Placement placement, int position) {
    child = ChildJvm.start(DeviceProcess.class, placement, position);
  }

  public Speed.Result time(StepTimer timer) {
    return call(new Request(timer), Speed.Result.class);
  }

  /** The results of {@link KernelProbe} on the portable kernels. */
  public ModelState probe() {
    ModelState results = new ModelState();
    call(new Request(null), JsonNode.class)
        .forEachEntry(
            (name, values) ->
                results.putFloats(name, Mappers.JSON.convertValue(values, float[].class)));
    return results;
  }

  private <T> T call(Request request, Class<T> answer) {
    List<String> printed = new ArrayList<>();
    try {
      return child.call(request, answer, Listener.SILENT, printed::add);
    } catch (IllegalStateException e) {
      String first = printed.stream().limit(LINES_KEPT).collect(Collectors.joining("\n"));
      throw new IllegalStateException(e.getMessage() + "\n" + first, e);
    }
  }

  @Override
  public void close() {
    child.close();
  }

  public static void main(String[] args) {
    ChildMain.serve(
        Request.class,
        (request, listener) -> request.timer() == null ? probeHere() : request.timer().measure());
  }

  private static Map<String, float[]> probeHere() {
    try (Compute compute = new Compute(1, Compute.KernelKind.PORTABLE)) {
      ModelState results = KernelProbe.run(Kernels.of(compute));
      return results.floatNames().stream().collect(Collectors.toMap(name -> name, results::floats));
    }
  }
}
