package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.training.internal.Mappers;

/** Holds the manual's commands and links to the product. */
class ManualTest extends CommandTestBase {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");
  private static final Pattern FILE = Pattern.compile("(.+=)?(runs/.+|.+\\.(csv|yaml|html|arrow))");

  /** All that is added to a command as printed, so that it takes a moment. */
  private static final Map<String, String> SHORTER =
      Map.of(
          "train",
          " training.epochs=1 --threads 1",
          "benchmark",
          " training.epochs=1 seeds=[0] --executor local --threads 1",
          "sweep",
          " training.epochs=1 sweep.trials=2 --workers 1 --threads 1",
          "serve",
          " --port 0",
          "communities",
          " communities.rows=50");

  static Stream<String> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(
          Stream.of(ROOT.resolve("README.md"), ROOT.resolve("CONTRIBUTING.md")), docs.sorted())
          .map(page -> ROOT.relativize(page).toString())
          .filter(page -> page.endsWith(".md"))
          .toList()
          .stream();
    }
  }

  /** The first commands on these pages that read the user's data, in their order. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "README.md",
        "docs/guides/your-own-data.md",
        "docs/reference/sweeps.md",
        "docs/reference/communities.md"
      })
  void theQuickCommandsRun(String page) throws IOException {
    write("search.yaml", blocks(page, "yaml").findFirst().orElse(""));
    runAll(blocks(page, "sh").filter(block -> block.contains("--out")).limit(1));
  }

  /** On a smaller town, with longer steps. */
  @Test
  void theWholeTutorialRuns() throws IOException {
    runAll(
        blocks("docs/tutorial.md", "sh")
            .map(block -> block.replace("--nodes 30", "--nodes 5 --interval 30m")));
  }

  private void runAll(Stream<String> blocks) throws IOException {
    for (String name : List.of("speeds.csv", "export.csv")) {
      write(name, speeds(0, 9 * 48));
    }
    for (String name : List.of("last-hours.csv", "now.csv")) {
      write(name, speeds(9 * 48, 9 * 48 + 12));
    }
    write("edges.csv", "from,to,weight\na,b,1\nb,c,1\n");
    List<String> lines = blocks.flatMap(block -> commands(block).stream()).toList();

    assertThat(lines).hasSizeGreaterThan(1);
    for (String line : lines) {
      String command = split(line).get(0);
      List<String> words =
          split(line + SHORTER.getOrDefault(command, "")).stream().map(this::placed).toList();
      if (command.equals("serve")) {
        assertThat(Mappers.line(Commands.result(words))).contains("http://127.0.0.1:");
      } else {
        assertThat(run(words, 0).lines()).as(line).isNotEmpty();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsFlagsAndConfigsExist(String page) {
    for (String line : blocks(page, "sh").flatMap(block -> commands(block).stream()).toList()) {
      List<String> words = new ArrayList<>(split(line));
      // The launcher builds, and COMMAND is a placeholder.
      if (!List.of("build", "COMMAND").contains(words.get(0))) {
        words.add("--help");
        run(words, 0).done();
      }
    }
    Pattern.compile("configs/[\\w/-]+\\.yaml")
        .matcher(text(ROOT.resolve(page)))
        .results()
        .forEach(config -> assertThat(ROOT.resolve(config.group())).exists());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(String page) {
    Path from = ROOT.resolve(page);
    Matcher link = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)").matcher(text(from));
    while (link.find()) {
      Path to = link.group(1).isEmpty() ? from : from.resolveSibling(link.group(1));
      assertThat(to).exists();
      if (link.group(2) != null) {
        assertThat(text(to).lines().filter(line -> line.startsWith("#")).map(ManualTest::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
    if (!page.equals("README.md")) {
      assertThat(text(ROOT.resolve("README.md"))).contains("](" + page + ")");
    }
  }

  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-');
  }

  private static Stream<String> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(text(ROOT.resolve(page)))
        .results()
        .map(block -> block.group(1));
  }

  /** What follows each ./roadcast, up to a comment or the shell's own syntax. */
  private static List<String> commands(String block) {
    return Pattern.compile("\\./roadcast ([^\n#)>|]+)")
        .matcher(block.replace("\\\n", " "))
        .results()
        .map(command -> command.group(1))
        .toList();
  }

  private static List<String> split(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> word.group(word.group(1) == null ? 2 : 1))
        .toList();
  }

  /** A word, with any file that it names in the checkout or in the test's folder. */
  private String placed(String word) {
    Matcher file = FILE.matcher(word);
    if (!file.matches()) {
      return word;
    }
    Path base = word.startsWith("configs/") ? ROOT : folder;
    return (file.group(1) == null ? "" : file.group(1)) + base.resolve(file.group(2));
  }

  /** Half-hourly, with a daily wave and jams that all three nodes share. */
  private static String speeds(int from, int to) {
    SplittableRandom random = new SplittableRandom(from);
    StringBuilder table = new StringBuilder("time,a,b,c\n");
    for (int step = from; step < to; step++) {
      double shared = 55 + 8 * Math.sin(step * Math.PI / 24) - 10 * random.nextDouble();
      table.append(MONDAY.plusMinutes(30L * step));
      random.doubles(3).forEach(own -> table.append(',').append(shared + own));
      table.append('\n');
    }
    return table.toString();
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
