package roadcast.models.internal.partition;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.models.Partition;

/**
 * A partition as a table: {@code node,part,membership}, one row for each node in each of its parts.
 */
public final class PartitionFile {
  public static final List<TableSink.Column> COLUMNS =
      List.of(
          new TableSink.Column("node", TableSink.Type.TEXT),
          new TableSink.Column("part", TableSink.Type.WHOLE),
          new TableSink.Column("membership", TableSink.Type.NUMBER));

  private PartitionFile() {}

  /** Writes the rows of the {@link #COLUMNS}, in the order of their nodes. */
  public static void write(Partition partition, List<String> nodeNames, TableSink out)
      throws IOException {
    for (Partition.Member member : members(partition)) {
      out.text(nodeNames.get(member.node()));
      out.whole(member.part());
      out.number((float) member.membership());
      out.endRow();
    }
  }

  private static List<Partition.Member> members(Partition partition) {
    return IntStream.range(0, partition.size())
        .mapToObj(partition::members)
        .flatMap(List::stream)
        .sorted(Comparator.comparingInt(Partition.Member::node))
        .toList();
  }

  /** Writes them as CSV, with memberships in full, and leaves the writer open. */
  public static void write(Partition partition, List<String> nodeNames, Writer out)
      throws IOException {
    out.write("node,part,membership\n");
    for (Partition.Member member : members(partition)) {
      String share = BigDecimal.valueOf(member.membership()).stripTrailingZeros().toPlainString();
      out.write(
          CsvFields.text(nodeNames.get(member.node())) + "," + member.part() + "," + share + "\n");
    }
  }
}
