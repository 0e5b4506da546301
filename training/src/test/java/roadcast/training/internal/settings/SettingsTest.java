package roadcast.training.internal.settings;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;

class SettingsTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(requireNonNull(file.getParent()));
    return Files.writeString(file, text);
  }

  private static SettingsTree overrides(String... overrides) {
    return SettingsTree.overrides(List.of(overrides));
  }

  private static Settings of(String... overrides) {
    return Settings.of(overrides(overrides));
  }

  private static SettingsTree yaml(String text) {
    return SettingsTree.parse(text, Path.of("city.yaml"));
  }

  @Test
  void missingValuesStayNumbersBesideWords() {
    Settings settings = Settings.of(yaml("data: {missing: [0, -1e12, ERR, 'no signal']}"));
    assertThat(Mappers.line(settings.data().missing()))
        .isEqualTo("[0.0,-1.0E12,\"ERR\",\"no signal\"]");
  }

  @Test
  void filesMergeKeyByKeyWithPathsRelativeToTheirOwnFolder() throws IOException {
    write(
        "base/base.yaml",
        "data: {values: a.csv, missing: [0, -1]}\ntraining: {epochs: 3, batch: 8}");
    Path top =
        write(
            "top.yaml",
            "extends: base/base.yaml\ndata: {missing: [9]}\ngraph: {file: g.csv}\ntraining: {epochs: 4}");
    assertThat(Settings.of(SettingsTree.read(top).with(overrides("window=20"))))
        .isEqualTo(
            of(
                "data.values=" + folder.resolve("base/a.csv"),
                "graph.file=" + folder.resolve("g.csv"),
                "data.missing=[9]",
                "training={epochs: 4, batch: 8}",
                "window=20"));
    assertThat(
            Settings.of(SettingsTree.read(top).with(overrides("data.values=b.csv")))
                .data()
                .values())
        .isEqualTo(Path.of("b.csv"));
  }

  @Test
  void whatIsNotSetHasItsDocumentedDefault() {
    assertThat(of("data.values=a.csv"))
        .isEqualTo(
            of(
                "data={values: a.csv, carry_forward: 3h}",
                "window=12",
                "horizon=12",
                "split=[0.6, 0.2, 0.2]",
                "seed=0",
                "peak={hours: [07:00-10:00, 16:00-19:00], days: weekdays}",
                "partition={method: none, halo: 0}",
                "model.type=stid"));
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      last-value, none, false
      historical-average, none, false
      ar, none, false
      arima, none, false
      jcm-ar, scsc, false
      jcm-tar, scsc, false
      stgcn, none, true
      dcrnn, none, true
      c-cnn-lstm, none, true
      c-cnn-lstm-da, none, true
      stid, none, true
      mlp, none, true
      dbn, none, true
      lstm, none, true
      gru, none, true
      cnn, none, true
      cnn-lstm, none, true
      """)
  void aModelHasItsUsualPartitionAndOnlyANetworkReadsTheTrainingSection(
      String type, String method, boolean network) {
    Settings usual = of("model.type=" + type);
    assertThat(usual.partition().method()).isEqualTo(method);
    assertThat(of("model.type=" + type, "training.epochs=777").equals(usual)).isEqualTo(!network);
  }

  @Test
  void everyPartitionMethodHasItsName() {
    assertThat(Registry.partitioners().names())
        .containsExactlyInAnyOrder(
            "none",
            "random",
            "metis",
            "emgc",
            "spectral",
            "normalized-cut",
            "scsc",
            "fuzzy-dtw",
            "infomap",
            "file");
  }

  @Test
  void aBrokenExtendsIsNamed() throws IOException {
    Path first = write("a.yaml", "seed: 1\nextends: b.yaml");
    assertThatThrownBy(() -> SettingsTree.read(first))
        .hasMessageContaining("a.yaml, line 2, extends: there is no file");
    write("b.yaml", "extends: a.yaml");
    assertThatThrownBy(() -> SettingsTree.read(first)).hasMessageContaining("extends itself");
  }

  @Test
  void aNewTypeOrMethodStartsAfresh() {
    SettingsTree base =
        yaml("model: {type: stgcn, head: 8}\npartition: {method: metis, parts: 3, halo: 1}");
    assertThat(
            Settings.of(base.with(overrides("model.type=last-value", "partition.method=random"))))
        .isEqualTo(of("model.type=last-value", "partition.method=random"));
    assertThat(Settings.of(base.with(overrides("model.type=stgcn", "partition.method=metis"))))
        .isEqualTo(Settings.of(base))
        .isNotEqualTo(of("partition.method=metis"));
  }

  @Test
  void nullOrNothingRestoresTheDefault() {
    SettingsTree base =
        yaml("window: 30\ndata: {last: 2w}\ntraining: {epochs: 1}\nsplit: [1d, 1d, 1d]");
    assertThat(
            Settings.of(
                base.with(overrides("window=null", "data.last=~", "training=null", "split=null"))))
        .isEqualTo(of());
    assertThat(Settings.of(yaml("data:\nwindow:\nmodel:\n  # type: ar\n")))
        .isEqualTo(Settings.of(yaml("# nothing\n")))
        .isEqualTo(of());
  }

  @Test
  void aValueTakesItsTypeFromItsKey() {
    Settings settings =
        of(
            "window=010",
            "horizon='6'",
            "training.learning_rate=1e-3",
            "graph.sigma=\"2.5\"",
            "data.target=no",
            "data.values=2024.10",
            "graph.columns.from=007",
            "data.header=True");
    assertThat(settings.window()).isEqualTo(10);
    assertThat(settings.horizon()).isEqualTo(6);
    assertThat(requireNonNull(settings.training()).learningRate()).isEqualTo(0.001);
    assertThat(settings.graph().sigma()).isEqualTo(2.5);
    assertThat(settings.data().target()).isEqualTo("no");
    assertThat(settings.data().values()).isEqualTo(Path.of("2024.10"));
    assertThat(settings.graph().columns().from()).isEqualTo("007");
    assertThat(settings.data().header()).isTrue();
    assertThat(Settings.of(yaml(ResolvedSettings.yaml(settings))).graph())
        .isEqualTo(settings.graph());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFwindow: 20\ndata:\n  last: 2w\n",
        "window: 20\r\ndata:\r\n  last: 2w\r\n",
        "window: 20\rdata:\r  last: 2w",
        "---\nwindow:   20  # steps\ndata: {last: 2w}\n...\n",
        "{\"window\": 20, \"data\": {\"last\": \"2w\"}}"
      })
  void readsFilesAsEditorsSaveThem(String text) throws IOException {
    assertThat(Settings.of(SettingsTree.read(write("a.yaml", text))))
        .isEqualTo(of("window=20", "data.last=2w"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      windwo: 3                         | line 1, windwo: there is no such setting. Did you mean window?
      epochs: 3                         | Did you mean training.epochs?
      training:/  batch_size: 3         | line 2, training.batch_size: there is no such setting. Did you mean training.batch?
      graph: {columns: {form: a}}       | Did you mean graph.columns.from?
      training.epochs: 3                | each part of a dotted key on its own line
      model: {type: stgnc}              | line 1, model.type: there is no model named 'stgnc'. Did you mean stgcn?
      model: stgcn                      | it is a section
      partition: {parts: 4}             | partition.method is none
      partition: {method: fuzzy-dtw, parts: 4} | no such setting. The keys here are method, halo, size
      seed: 1/training:/  epochs: 0     | line 3, training.epochs: 0 is out of range
      training: {schedule: onecycle}    | Did you mean one-cycle?
      training: {schedule: 1}           | '1' is not a possible value
      window: 1_000                     | '1_000' is not a possible value. Give a whole number
      window: 0x10                      | '0x10' is not a possible value
      window: 1:30                      | '1:30' is not a possible value
      window: 2.5                       | '2.5' is not a possible value
      window: 99999999999               | nine plain digits
      window: [3]                       | is not a possible value
      graph: {neighbours: ''}           | '' is not a possible value
      graph: {sigma: .nan}              | '.nan' is not a possible value
      graph: {sigma: 5d}                | '5d' is not a possible value
      graph: {sigma: 1e999}             | '1e999' is not a possible value
      graph:/  threshold: 0,5           | '0,5' is not a possible value
      data: {header: no}                | Give true or false
      data: {header: 1}                 | Give true or false
      data: {missing: [0, NaN]}         | line 1, data.missing: 'NaN' is not a possible value
      data: {missing: [0, null]}        | an empty entry
      data: {missing: 0}                | such as [0]
      data: {interval: 5}               | such as 5m
      data: {start: 2024-02-30}         | Give a local time
      data: {values: [a.csv, b.csv]}    | Name one file
      seed: 1/split: [60, 20, 20]       | line 2, split: the shares
      seed: 1/seed: 2                   | line 2: it is not valid YAML
      data:/\tlast: 2w                  | line 2: it is not valid YAML
      seed: &s 1/window: *s             | line 2: YAML aliases
      seed: 1/---/seed: 2               | a second document
      time,a,b                          | it does not hold settings
      """)
  void aFaultIsNamedWithItsFileAndLine(String text, String message) {
    assertThatThrownBy(() -> Settings.of(yaml(text.replace('/', '\n'))))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("city.yaml")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "window",
        "window=",
        "=3",
        "data.missing=[0",
        "window.size=3",
        "data.values=*.csv"
      })
  void aMalformedOverrideIsRefused(String override) {
    assertThatThrownBy(() -> of(override)).isInstanceOf(BadInputException.class);
  }

  @Test
  void thePapersFormsLeaveOtherRunsTheSameRuns() {
    String model = "model.type=c-cnn-lstm-da";
    assertThat(ResolvedSettings.identity(of(model)))
        .doesNotContainKeys("model.autoencoders.series", "data.outages")
        .isEqualTo(
            ResolvedSettings.identity(
                of(model, "model.autoencoders.series=false", "data.outages=missing")));
    Settings paper = of(model, "model.autoencoders.series=true", "data.outages=zero");
    assertThat(ResolvedSettings.identity(paper))
        .containsEntry("model.autoencoders.series", "true")
        .containsEntry("data.outages", "zero");
    assertThat(UnusedSettings.of(SettingsTree.EMPTY, paper))
        .containsExactly("data.outages has no effect, since only a benchmark makes up outages.");
  }

  @Test
  void thePlainClusteredCnnCannotBeGivenAutoencoders() {
    assertThatThrownBy(
            () ->
                of(
                    "model.type=c-cnn-lstm",
                    "model.autoencoders={units: [4], dropout: 0.1, pretrain_epochs: 1}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("model.autoencoders", "no such section");
  }

  static Stream<String> methods() {
    return Stream.concat(
        Registry.models().names().stream()
            .filter(name -> !name.startsWith("test-"))
            .map(name -> "model.type=" + name),
        Registry.partitioners().names().stream().map(name -> "partition.method=" + name));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void resolvedSettingsBindBackToEqualOnes(String method) {
    for (String split : List.of("split=[0.7, 0.1, 0.2]", "split=[3w, 5d, 0]")) {
      Settings settings =
          of(
              method,
              split,
              "data.values=" + folder.resolve("a b.csv"),
              "data.start=2024-01-01",
              "data.missing=[0, -1.5]",
              "data.target='null'",
              "data.quantity=travel-time",
              "training.epsilon=1e-12");
      assertThat(Settings.of(yaml(ResolvedSettings.yaml(settings)))).isEqualTo(settings);
    }
  }

  /** Only DCRNN's file is another recipe than its defaults. */
  @Test
  void everyModelHasAConfigThatWritesOutItsDefaults() {
    for (String model : Registry.models().names()) {
      if (!model.startsWith("test-")) {
        Settings written = Settings.of(SettingsTree.read(Path.of("../configs", model + ".yaml")));
        Settings defaults = Settings.of(SettingsTree.overrides(List.of("model.type=" + model)));
        assertThat(written.equals(defaults)).as(model).isEqualTo(!model.equals("dcrnn"));
      }
    }
  }

  @Test
  void everyShippedConfigBinds() throws IOException {
    Path configs = Path.of("../configs");
    try (Stream<Path> top = Files.list(configs);
        Stream<Path> papers = Files.list(configs.resolve("papers"))) {
      Stream<Path> files = Stream.concat(top, papers);
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .isNotEmpty()
          .allSatisfy(
              file -> {
                SettingsTree written = SettingsTree.read(file);
                Collection<Settings> runs =
                    written.keys().contains("models")
                        ? BenchmarkSettings.of(written).models().values()
                        : List.of(Settings.of(written));
                assertThat(runs)
                    .map(run -> run.model().type())
                    .isSubsetOf(Registry.models().names());
              });
    }
  }
}
