package roadcast.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import roadcast.cli.Commands;
import roadcast.training.internal.Mappers;

/** The fields of all that the commands print and write. It runs each of them to find out. */
final class OutputSurface {
  private static final String FIT = " --device cpu --executor local --threads 1";
  private static final String TOWN = " data.values=@simulate/town.arrow window=2 horizon=2";
  private static final String FORECAST = "forecast @train --values @simulate/town.arrow";
  private static final String ESTIMATE =
      "estimate @communities --values @simulate/town.arrow data.last=1d";

  /** One for each command, which writes to the folder of its name. */
  private static final List<String> SAMPLES =
      List.of(
          "simulate --nodes 8 --days 14 --interval 30m --out @simulate/town.arrow",
          "inspect" + TOWN,
          "import --out @import/town.arrow" + TOWN,
          "fetch pemsd7m --from @",
          "partition partition.method=metis partition.parts=2 --out @partition/FILE.csv" + TOWN,
          "train model.type=last-value --out @train" + TOWN + FIT,
          "describe" + TOWN,
          "evaluate @train --predictions @evaluate/FILE.csv",
          FORECAST,
          "update @train --values @simulate/town.arrow --out @update" + FIT,
          "fill @train --values @simulate/town.arrow data.last=1d --out @fill/FILE.csv",
          "serve @train --port 0",
          "benchmark models.a.model.type=last-value --out @benchmark" + TOWN + FIT,
          "origins --out @origins/FILE.csv" + TOWN,
          "sweep model.type=last-value sweep.space.seed=[0,1] --out @sweep" + TOWN + FIT,
          "communities communities.threshold=0.3 communities.rows=60 --studies threshold --out @communities"
              + TOWN,
          ESTIMATE,
          "demo data.last=1d training.epochs=1 horizon=1 models.stgcn.model.blocks=1 models.stgcn.window=5 models.jcm-tar.model.type=last-value --out @demo"
              + FIT,
          "export @demo/runs/stgcn/seed-0 --out @export/FILE.safetensors",
          "speed stgcn --nodes 2 --batch 1 --steps 1 --warm-up 0 --device cpu --threads 1",
          "doctor",
          "completion");

  /** The JSON files that are meant for other programs. The fixtures hold the rest. */
  private static final List<String> JSON_FILES =
      List.of("train/metrics.json", "train/provenance.json", "communities/communities.geojson");

  private OutputSurface() {}

  static List<String> entries(FixtureWorkspace scratch) throws IOException {
    assertThat(SAMPLES)
        .as("every command needs a sample")
        .map(OutputSurface::command)
        .containsExactlyInAnyOrderElementsOf(Commands.parsers().keySet());
    List<String> entries = new ArrayList<>();
    writeADownload(scratch);
    System.setProperty("roadcast.cache", scratch.path("cache").toString());
    try {
      for (String line : SAMPLES) {
        Object result = Commands.result(scratch.words(line));
        Stream<String> fields =
            result instanceof List<?> rows
                ? JsonShape.of(rows.get(0).getClass(), "[]")
                : JsonShape.of(result.getClass(), "");
        fields.forEach(field -> entries.add(command(line) + " --json " + field));
      }
    } finally {
      System.clearProperty("roadcast.cache");
    }
    columns("forecast", scratch.run(FORECAST)).forEach(entries::add);
    columns("forecast --level", scratch.run(FORECAST + " --level 90")).forEach(entries::add);
    columns("estimate", scratch.run(ESTIMATE)).forEach(entries::add);
    for (String file : scratch.files()) {
      if (file.matches("(train|benchmark|sweep|communities|demo)/[^/.][^/]*")) {
        entries.add(file);
      }
      if (file.matches("[^/]+/[^/]+\\.csv")) {
        columns(file, scratch.read(file)).forEach(entries::add);
      }
    }
    for (String file : JSON_FILES) {
      JsonShape.of(Mappers.JSON.readTree(scratch.read(file)), "")
          .forEach(field -> entries.add(file + " " + field));
    }
    // A long table has its fields in its rows.
    for (String column : List.of("condition", "metric")) {
      Agreement.rows(scratch.read("benchmark/results.csv"))
          .forEach(row -> entries.add("benchmark/results.csv " + column + " = " + row.get(column)));
    }
    return entries;
  }

  private static String command(String line) {
    return line.split(" ", 2)[0];
  }

  /** With their places, so that a column can be added only at the end. */
  private static Stream<String> columns(String output, String csv) {
    String[] names = csv.lines().findFirst().orElseThrow().split(",", -1);
    return IntStream.range(0, names.length)
        .mapToObj(i -> output + " column " + (i < 9 ? "0" : "") + (i + 1) + " " + names[i]);
  }

  /** Tables of the size that {@code fetch pemsd7m} checks for. */
  private static void writeADownload(FixtureWorkspace scratch) throws IOException {
    String row = "1,".repeat(227) + "1\n";
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(scratch.path("PeMSD7_Full.zip")))) {
      zip.putNextEntry(new ZipEntry("PeMSD7_V_228.csv"));
      zip.write(row.repeat(12_672).getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry("PeMSD7_W_228.csv"));
      zip.write(row.repeat(228).getBytes(UTF_8));
    }
  }
}
