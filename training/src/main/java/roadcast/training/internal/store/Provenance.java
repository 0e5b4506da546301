package roadcast.training.internal.store;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.Resources;

/**
 * What made a run. With {@code config.yaml}, it says how to make the same again.
 *
 * @param readings the digest of their content, as {@code graph} is the graph's
 * @param device where the last attempt fitted, with its workers and their threads each
 * @param notes what the fits said, as are the warnings
 */
public record Provenance(
    String roadcast,
    String java,
    String system,
    String finished,
    String readings,
    String graph,
    boolean synthetic,
    String device,
    int workers,
    int threads,
    List<String> notes,
    List<String> warnings) {

  public static Provenance now(Plan plan, Resources resources, List<PartReport> reports) {
    String device =
        resources.placement() instanceof Placement.Cuda cuda
            ? cuda.gpus().stream().map(Gpu::label).collect(Collectors.joining(", "))
            : "cpu";
    return new Provenance(
        version(),
        Runtime.version().toString(),
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        plan.readings(),
        plan.graph(),
        plan.synthetic(),
        device,
        resources.workers(),
        resources.threads(),
        reports.stream().flatMap(report -> report.notes().stream()).toList(),
        reports.stream().flatMap(report -> report.warnings().stream()).toList());
  }

  /** Roadcast's version, which only a packaged build knows. */
  public static String version() {
    return Objects.requireNonNullElse(
        Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
