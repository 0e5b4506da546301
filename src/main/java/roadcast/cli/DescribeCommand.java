package roadcast.cli;

import java.util.List;
import org.apache.commons.lang3.StringUtils;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.NetworkSummary;

final class DescribeCommand extends SettingsCommand {
  @Override
  public Usage usage() {
    return new Usage(
        "describe SETTINGS",
        "Prints a neural model's layers, shapes and parameters, without training it",
        "model.type=graph-wavenet data.values=city.arrow");
  }

  @Override
  public Output run(Listener listener) {
    NetworkSummary summary = settings(listener).describe();
    TextTable table =
        new TextTable().add("Layer", "Output", "Parameters", "Reads").add("input", summary.input());
    List<String> previous = List.of("input");
    for (NetworkSummary.Entry layer : summary.layers()) {
      table.add(
          layer.name() + (layer.relu() ? ", relu" : ""),
          layer.output(),
          layer.parameters() == 0 ? "" : TextTable.number((double) layer.parameters(), 0),
          layer.reads().equals(previous)
              ? ""
              : StringUtils.defaultIfEmpty(String.join(", ", layer.reads()), "-"));
      previous = List.of(layer.name());
      // More than weights and a bias make it a layer with parts of its own.
      if (layer.weights().size() > 4) {
        for (NetworkSummary.Weights each : layer.weights()) {
          table.add(
              "  " + each.name().substring(layer.name().length() + 1),
              "",
              each.rows() + " x " + each.columns());
        }
      }
    }
    return new Output(
        summary,
        table.leftAligned()
            + "Shapes are [steps][nodes][batch][channels]. A layer reads the one above it, unless others are named.\n"
            + summary.model()
            + " trains "
            + Words.count(summary.parameters(), "parameter")
            + " on "
            + Words.count(summary.nodes(), "node")
            + (summary.parts() == 1
                ? ".\n"
                : ", in the largest of its " + summary.parts() + " subgraphs.\n"));
  }
}
