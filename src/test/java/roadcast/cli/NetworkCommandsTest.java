package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import roadcast.training.internal.run.StoredRun;

/** The commands describe and export. */
class NetworkCommandsTest extends CommandTestBase {
  private static final String DATA = " data.values=@r.csv window=4 horizon=3 ";
  private static final String MLP = "model.type=mlp model.units=[5] model.dropout=0" + DATA;
  private static final String HALVES = "partition.method=file partition.file=@parts.csv ";

  @BeforeEach
  void writeReadings() throws IOException {
    write("r.csv", ramp(0, 100, "abc"));
    write("parts.csv", "node,part\na,0\nb,1\nc,1\n");
  }

  @Test
  void describeGivesEachLayersShapeAndParameters() {
    assertThat(run("describe " + MLP.strip()).done().out())
        .containsPattern("head.linear, relu +\\[1]\\[1]\\[B]\\[5] +65\n")
        .containsPattern("head.channels-to-nodes +\\[1]\\[3]\\[B]\\[3]\n")
        .endsWith("mlp trains 119 parameters on 3 nodes.\n");
    JsonNode part = run("describe " + MLP + HALVES + "--json").json();
    assertThat(part.get("parts").asInt()).isEqualTo(2);
    assertThat(part.get("input").asText()).isEqualTo("[4][2][B][1]");
    assertThat(part.get("parameters").asInt()).isEqualTo(8 * 5 + 5 + 5 * 6 + 6);
  }

  @Test
  void anExportHoldsEachPartsStoredWeightsUnderDescribedNames() throws IOException {
    run("train " + MLP + HALVES + "training.epochs=1 --threads 1 --out @run").done();
    assertThat(run("export @run --out @w.safetensors").done().out()).contains("124 parameters");
    SafetensorsFile file = SafetensorsFile.read(folder.resolve("w.safetensors"));
    List<String> names = new ArrayList<>();
    run("describe " + MLP + HALVES + "--json")
        .json()
        .findValues("weights")
        .forEach(list -> names.addAll(list.findValuesAsText("name")));
    assertThat(
            names.stream()
                .map(name -> file.floats().get("part1." + name))
                .reduce(ArrayUtils::addAll)
                .orElseThrow())
        .containsExactly(StoredRun.open(folder.resolve("run")).model(1).floats("parameters"));
    assertThat(file.header().get("part1.head.linear.weights").get("shape")).hasToString("[8,5]");
    assertThat(file.about("part1.nodes")).hasToString("[\"b\",\"c\"]");
    // The mean of 100.5 to 159.5.
    assertThat(file.about("part0.scaler").at("/offsets/0").asDouble()).isEqualTo(130);
    assertThat(file.about("settings").at("/model/units")).hasToString("[5]");
    assertThat(file.header().toString()).doesNotContain(folder.toString());
    run("export @run --out @w.npz").refused("w.npz", ".safetensors");
    run("export @run --out @run/w.safetensors").refused("inside the run");
  }

  @Test
  void aModelThatIsNoNetworkIsRefused() {
    run("describe" + DATA + "model.type=ar").refused("ar is not one neural model");
    train("data.values=@r.csv").done();
    run("export @run --out @w.safetensors").refused("last-value is not one neural model");
    assertThat(folder.resolve("w.safetensors")).doesNotExist();
  }
}
