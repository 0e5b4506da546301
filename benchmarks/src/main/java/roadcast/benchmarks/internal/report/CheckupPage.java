package roadcast.benchmarks.internal.report;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Inspection;
import roadcast.training.internal.pipeline.Inspector;

/** The page that {@code inspect --out} writes. */
public final class CheckupPage {
  private record View(
      String title,
      boolean synthetic,
      String answer,
      String scope,
      List<String> warnings,
      List<Inspection.Finding> minor,
      String coverageCaption,
      String profileCaption,
      boolean network,
      String networkCaption,
      List<String> understood) {}

  private CheckupPage() {}

  public static void write(Inspector.Examined examined, Path file) {
    Inspection found = examined.inspection();
    CheckupCharts charts = CheckupCharts.of(examined);
    List<Inspection.Finding> minor =
        found.findings().stream().filter(finding -> !finding.serious()).toList();
    View view =
        new View(
            "Data check-up",
            found.synthetic(),
            answer(found, minor.size()),
            scope(found),
            found.warnings(),
            minor,
            coverageCaption(charts.coverage()),
            charts.profiles().nodes().size() < found.nodes()
                ? "From " + charts.profiles().nodes().size() + " nodes, evenly spaced."
                : "",
            found.edges() > 0 || charts.network().located(),
            networkCaption(found, charts.network()),
            found.understood().stream().map(CheckupPage::withoutFolders).toList());
    Html.write("checkup", view, charts, found.unit(), file);
  }

  /** A sentence may start with its file's path, which is the same many times over. */
  private static String withoutFolders(String sentence) {
    int colon = sentence.indexOf(": ");
    return sentence.substring(sentence.lastIndexOf('/', colon) + 1);
  }

  private static String answer(Inspection found, int minor) {
    String verdict =
        found.warnings().isEmpty()
            ? minor == 0 ? "Nothing looks wrong." : "Nothing serious is found."
            : Words.count(found.warnings().size(), "warning") + " to look at before training.";
    return String.format(
        Locale.ROOT,
        "%s and %s, %.1f%% observed. %s",
        Words.count(found.nodes(), "node"),
        Words.count(found.steps(), "step"),
        100.0 * (double) found.observed() / found.nodes() / found.steps(),
        verdict);
  }

  private static String scope(Inspection found) {
    return String.format(
        Locale.ROOT,
        "%s to %s, every %s. The target is %s%s.",
        found.start().toString().replace('T', ' '),
        found.end().toString().replace('T', ' '),
        Words.duration(Duration.ofSeconds(found.intervalSeconds())),
        Words.quote(found.features().get(0)),
        found.observed() == 0
            ? ""
            : Words.amount(
                String.format(Locale.ROOT, ", with mean %,.3f", found.mean()), found.unit()));
  }

  private static String coverageCaption(CheckupCharts.Coverage coverage) {
    return "A cell is "
        + Words.count(coverage.nodesPerRow(), "node")
        + " and "
        + Words.count(coverage.stepsPerColumn(), "step")
        + ". The nodes with the fewest readings are at the top.";
  }

  private static String networkCaption(Inspection found, CheckupCharts.Network network) {
    return Words.count(found.edges(), "directed edge")
        + " in "
        + Words.count(found.components(), "component")
        + (network.nodes().size() < found.nodes()
            ? "; a neighbourhood of " + Words.count(network.nodes().size(), "node") + " is drawn"
            : "")
        + (network.thinned() ? "; only each node's strongest edges are drawn" : "")
        + (network.located()
            ? ". North is up, and a link is drawn to the right of its direction of travel."
            : ". There are no coordinates, so linked nodes are drawn near each other.");
  }
}
