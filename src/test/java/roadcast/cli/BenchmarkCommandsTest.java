package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.benchmarks.Doctor;
import roadcast.benchmarks.Speed;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.TextTable;
import roadcast.training.internal.Mappers;

class BenchmarkCommandsTest extends CommandTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"--device cpu", "--json --inference", "--kernels portable"})
  void speedPrintsOneLineOfJson(String flags) {
    Outcome outcome =
        run("speed stgcn --nodes 5 --batch 2 --threads 1 --steps 1 --warm-up 0 " + flags);
    assertThat(outcome.lines()).hasSize(1);
    assertThat(outcome.out())
        .startsWith("{\"model\":\"stgcn\",\"nodes\":5,\"batch\":2,\"threads\":1,\"parameters\":");
    assertThat(outcome.json().get("step_ms").asDouble()).isPositive();
    assertThat(outcome.json().get("samples_per_s").asDouble()).isPositive();
  }

  @Test
  void theDemoComparesModelsAndCanBeRepeated() throws IOException {
    String demo = "demo data.last=1d training.epochs=1 --threads 1 --executor local --out @demo";
    Outcome outcome = run(demo).done();
    assertThat(outcome.out()).contains("synthetic", "last-value", "historical-average", "stgcn");
    assertThat(outcome.err().lines().filter(line -> line.startsWith("Fitting"))).hasSize(7);
    assertThat(read("demo/report.html")).contains("Synthetic data");
    run(outcome.lines().get(outcome.lines().size() - 1).replace("  roadcast ", "")).done();
    JsonNode again = run(demo + " --json").json();
    assertThat(again.get("synthetic").asBoolean()).isTrue();
    assertThat(outcome.out())
        .contains(TextTable.number(again.at("/models/6/test/mae").asDouble(), 3));
  }

  @Test
  void theDemoReplacesNoBenchmarkOnRealData() throws IOException {
    write("data.csv", ramp(0, 100, "ab"));
    run("benchmark data.values=@data.csv models.stgcn.model.type=last-value --executor local --out @")
        .done();
    Map<Path, String> before = snapshot();
    run("demo --out @").refused("a benchmark on real data");
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void aBenchmarkInWhichAModelFailedEndsWithStatus1() throws IOException {
    write("data.csv", ramp(0, 100, "ab"));
    Outcome outcome =
        run(
            "benchmark data.values=@data.csv data.quantity=flow models.a.model.type=jcm-ar models.b.model.type=last-value --executor local --out @b");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).containsPattern("a +failed").contains("6.500", "report.html");
  }

  @Test
  void aBenchmarkWarnsOnceAndSaysHowToServeItsBestModel() throws IOException {
    write("data.csv", ramp(0, 100, "ab"));
    Outcome outcome =
        run("benchmark data.values=@data.csv split=[4h,2h,2h] window=3 horizon=2 models.a.model.type=historical-average models.b.model.type=last-value --executor local --out @b")
            .done();
    assertThat(outcome.err()).containsOnlyOnce("steps unused");
    assertThat(read("b/report.html")).contains("steps unused");
    assertThat(outcome.out())
        .contains("up to 10 min ahead", "roadcast serve " + folder.resolve("b/runs/b/seed-0"))
        .doesNotContain("steps unused");
  }

  @Test
  void theDoctorFailsWithAnyDevice() {
    Speed.Result step = new Speed.Result("stgcn", 228, 32, 2, 1, 12.5, 2560);
    Doctor.Check good = new Doctor.Check("dense: output", 1e-7, true);
    Doctor.Device cpu = new Doctor.Device("CPU", List.of(good), List.of(step), null);
    Doctor.Device wrong =
        new Doctor.Device(
            "GPU 0",
            List.of(good, new Doctor.Check("dense: gradient", 0.5, false)),
            List.of(step),
            null);
    Doctor.Device dead = new Doctor.Device("GPU 1", List.of(), List.of(), "it died");
    Command.Output healthy =
        DoctorCommand.present(new Doctor.Result(List.of("Java"), List.of(cpu)));
    assertThat(healthy.succeeded()).isTrue();
    assertThat(healthy.text()).contains("dense  1e-07  ok", "12.5 ms");
    Command.Output ill =
        DoctorCommand.present(new Doctor.Result(List.of(), List.of(cpu, wrong, dead)));
    assertThat(ill.succeeded()).isFalse();
    assertThat(ill.text()).contains("dense  5e-01  FAILED", "GPU 1 FAILED: it died");
    assertThat(parse(Mappers.page(ill.json())).at("/devices/2/failure").asText())
        .isEqualTo("it died");
  }

  @Test
  void oneEpochIsTooFewOnlyForAModelThatUsuallyHasMore() throws IOException {
    run("simulate --nodes 3 --days 4 --interval 1h --out @town.arrow").done();
    String models = " models.a.model.type=roadnet models.b.model.type=stid training.epochs=1";
    String flags = " window=3 horizon=2 --executor local --threads 1 --out @epochs";

    assertThat(run("benchmark data.values=@town.arrow" + models + flags).done().out())
        .contains("b trained for one epoch only")
        .doesNotContain("a trained for one epoch");
    assertThat(read("epochs/report.html")).doesNotContain("Learning curves");
  }
}
