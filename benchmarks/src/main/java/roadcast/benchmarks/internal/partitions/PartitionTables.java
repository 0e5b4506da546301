package roadcast.benchmarks.internal.partitions;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.TableSink.Column;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.models.internal.partition.fuzzy.DtwMatrix;
import roadcast.models.internal.partition.scsc.ActiveComponent;
import roadcast.training.Listener;
import roadcast.training.PartitionSummary;

/** The CSV files beside a partition's page. */
public final class PartitionTables {
  public static final String PAGE = "report.html";

  private static final String PARTS = "stationarity.csv";
  private static final String COMPONENTS = "active-components.csv";
  private static final String MEMBERS = "active-nodes.csv";
  private static final String DTW = "dtw.csv";

  static final List<String> FILES = List.of(PAGE, PARTS, COMPONENTS, MEMBERS, DTW);

  private static final Column NODES = new Column("nodes", TableSink.Type.WHOLE);
  private static final Column RATIO = new Column("stationarity", TableSink.Type.NUMBER);
  private static final Column NULL = new Column("independent_stationarity", TableSink.Type.NUMBER);
  private static final Column COMPONENT = new Column("component", TableSink.Type.WHOLE);
  private static final Column NODE = new Column("node", TableSink.Type.TEXT);
  private static final Column PART = new Column("part", TableSink.Type.WHOLE);

  private PartitionTables() {}

  static void write(PartitionStudy study, Path folder, Listener listener) {
    table(
        folder.resolve(PARTS),
        out -> parts(study.summary().parts(), out),
        PART,
        NODES,
        RATIO,
        NULL,
        new Column("undifferenced_stationarity", TableSink.Type.NUMBER));
    List<ActiveComponent> components = study.components();
    if (components == null) {
      warnIfLeft(folder.resolve(COMPONENTS), listener);
      warnIfLeft(folder.resolve(MEMBERS), listener);
    } else {
      table(
          folder.resolve(COMPONENTS),
          out -> ratios(components, out),
          COMPONENT,
          NODES,
          RATIO,
          NULL);
      table(folder.resolve(MEMBERS), out -> members(study, components, out), COMPONENT, NODE);
    }
    DtwMatrix dtw = study.dtw();
    if (dtw == null) {
      warnIfLeft(folder.resolve(DTW), listener);
    } else {
      table(
          folder.resolve(DTW),
          out -> distances(study, dtw, out),
          NODE,
          PART,
          new Column("other", TableSink.Type.TEXT),
          new Column("other_part", TableSink.Type.WHOLE),
          new Column("distance", TableSink.Type.NUMBER));
    }
  }

  private static void table(Path file, IOConsumer<TableSink> rows, Column... columns) {
    OutputFormat.CSV.write(file, List.of(columns), rows);
  }

  private static void warnIfLeft(Path file, Listener listener) {
    if (Files.exists(file)) {
      listener.warning(file + ": it is not of this partition, and is left as it was.");
    }
  }

  private static void parts(List<PartitionSummary.Part> parts, TableSink out) throws IOException {
    for (int number = 0; number < parts.size(); number++) {
      PartitionSummary.Part part = parts.get(number);
      out.whole(number);
      out.whole(part.nodes());
      out.number((float) part.stationarity());
      out.number((float) part.independentStationarity());
      out.number((float) part.undifferencedStationarity());
      out.endRow();
    }
  }

  private static void ratios(List<ActiveComponent> components, TableSink out) throws IOException {
    for (int number = 0; number < components.size(); number++) {
      ActiveComponent component = components.get(number);
      out.whole(number);
      out.whole(component.nodes().size());
      out.number((float) component.ratio());
      out.number((float) component.independent());
      out.endRow();
    }
  }

  private static void members(PartitionStudy study, List<ActiveComponent> components, TableSink out)
      throws IOException {
    for (int number = 0; number < components.size(); number++) {
      for (int node : components.get(number).nodes()) {
        out.whole(number);
        out.text(study.name(node));
        out.endRow();
      }
    }
  }

  private static void distances(PartitionStudy study, DtwMatrix dtw, TableSink out)
      throws IOException {
    List<Integer> nodes = dtw.nodes();
    for (int row = 0; row < nodes.size(); row++) {
      for (int column = row + 1; column < nodes.size(); column++) {
        for (int node : List.of(nodes.get(row), nodes.get(column))) {
          out.text(study.name(node));
          out.whole(study.own().get(node));
        }
        out.number(dtw.at(row, column));
        out.endRow();
      }
    }
  }
}
