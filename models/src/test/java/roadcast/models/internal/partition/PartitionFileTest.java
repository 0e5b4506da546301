package roadcast.models.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.models.Partition;
import roadcast.models.Partition.Member;

class PartitionFileTest {
  private static final List<String> ABC = List.of("a", "b", "c");

  @TempDir Path folder;

  @Test
  void writesRowsInNodeOrderAndQuotesNames() throws IOException {
    Partition partition =
        Partition.of(
            2, List.of(new Member(1, 0, 0.25), new Member(0, 1, 1), new Member(1, 1, 0.75)));
    assertThat(text(partition, List.of("I-5, \"north\"", "b")))
        .isEqualTo("node,part,membership\n\"I-5, \"\"north\"\"\",1,1\nb,0,0.25\nb,1,0.75\n");
  }

  @Test
  void readsWhatItWrites() throws IOException {
    List<String> names = List.of("a,b", "\"q\"", " padded ", "007", "7", "NA", "x;y", "Århus\\1");
    List<Member> members = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      members.add(new Member(node, node % 3, 1));
      members.add(new Member(node, 3, 3));
    }
    Partition partition = Partition.of(names.size(), members);
    assertThat(Graphs.members(read(text(partition, names), names)))
        .isEqualTo(Graphs.members(partition));
  }

  @Test
  void aNameLikeAFormulaIsReadWithItsApostropheOrWithout() throws IOException {
    List<String> names = List.of("=1+1", "'=1+1", "-12#3", "<b>", "</script>", "a_b|c");
    Partition partition = Partition.of(new int[] {0, 1, 2, 3, 4, 5});
    String text = text(partition, names);
    assertThat(text).contains("\n'=1+1,0,", "\n''=1+1,1,", "\n'-12#3,2,");
    for (String saved : List.of(text, text.replace("\n'=", "\n=").replace("'-", "-"))) {
      assertThat(Graphs.members(read(saved, names))).isEqualTo(Graphs.members(partition));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1\n0\n1\n",
        "1\r\n0\r\n1",
        "node,part\nc,9\nb,2\na,9\n",
        "\uFEFFPart, Node ,district\r\n1.0,a,x\r\n,,\r\n\r\n0,\"b\",y\r\n1,c,x\r\n"
      })
  void readsEveryForm(String text) throws IOException {
    assertThat(Graphs.parts(read(text, ABC))).containsExactly(List.of(1), List.of(0, 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          node,part/a,0/c,1                           | : it misses 1 node: 'b'
          node,part                                   | : it misses 3 nodes
          node,part/a,0/b,0/c,1/d,1                   | , line 5: the readings have no node 'd'
          node,part/a,0/b,0/c,1/a,1                   | , line 5: it repeats node 'a' of line 2
          node,part,membership/a,0,1/b,0,1/b,1,1      | , line 4: it repeats node 'b' of line 3
          node,part,membership/a,0,.5/a,0,.5          | , line 3: it repeats node 'a' of line 2
          node,part,membership/a,0,.5/b,0,1/c,0,1     | , line 2: the memberships of node 'a' sum to 0.5
          node,part,membership/a,0,0                  | , line 2: '0' is no membership
          node,part,membership/a,0,50                 | , line 2: '50' is no membership
          node,part,membership/a,0,                   | , line 2: '' is no membership
          node,part/a,0.5                             | , line 2: '0.5' is no subgraph number
          node,part/a,-1                              | , line 2: '-1' is no subgraph number
          node,part/a,north                           | , line 2: 'north' is no subgraph number
          a,0/b,0/c,1                                 | , line 1: no column is named 'node'
          node,part,Part/a,0,1                        | , line 1: several columns are named 'part'
          0/1                                         | , line 2: the file has 2 subgraph numbers, but
          0/1/1/0/0                                   | , line 4: the file has 5 subgraph numbers, but
          773869/767541/767542                        | , line 1: '773869' is no subgraph number
          ,,                                          | : it is empty
          """)
  void namesTheLineAtFault(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n'), ABC))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("parts.csv" + message);
  }

  @Test
  void needsAFileThatExists() {
    GraphContext context = GraphContext.of(Graphs.of(3), 0);
    assertThatThrownBy(() -> new FileSpec(null).split(context))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("partition.file:");
    assertThatThrownBy(() -> new FileSpec(folder.resolve("absent.csv")).split(context))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("absent.csv: there is no such file");
  }

  private Partition read(String text, List<String> names) throws IOException {
    Path file = Files.writeString(folder.resolve("parts.csv"), text);
    return new FileSpec(file).split(GraphContext.of(Graphs.of(names.size()), names, 0));
  }

  private static String text(Partition partition, List<String> names) throws IOException {
    StringWriter out = new StringWriter();
    PartitionFile.write(partition, names, out);
    return out.toString();
  }
}
