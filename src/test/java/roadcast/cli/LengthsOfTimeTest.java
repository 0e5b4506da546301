package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The window and the horizon, given as lengths of time over five-minute readings. */
class LengthsOfTimeTest extends CommandTestBase {
  private static final String DATA = " data.values=@v.csv ";

  @BeforeEach
  void writeReadings() throws IOException {
    write("v.csv", ramp(0, 600, "ab"));
  }

  @Test
  void aRunIsTheSameAsOneInSteps() throws IOException {
    train(DATA.stripLeading() + "window=20m horizon=1h").done();
    assertThat(read("run/config.yaml")).contains("window: 4", "horizon: 12");
    assertThat(train(DATA.stripLeading() + "horizon=12").done().err()).contains("already complete");
  }

  @Test
  void benchmarksAndSweepsTakeThemAndResume() {
    String benchmark = "benchmark" + DATA + "horizon=15m models.a.model.type=ar --executor local";
    run(benchmark + " --out @b").done();
    assertThat(run(benchmark + " --out @b").done().err()).contains("Keeping 'a'");
    String sweep = "sweep" + DATA + "model.type=ar horizon=15m sweep.method=grid";
    assertThat(
            run(sweep + " sweep.space.window=[30m,1h] --json --out @s").json().findValues("score"))
        .hasSize(2);
  }

  @Test
  void aLengthThatIsNoWholeNumberOfStepsIsRefused() {
    train(DATA.stripLeading() + "horizon=7m").refused("horizon", "7m", "multiple of 5m");
    train(DATA.stripLeading() + "window=0h").refused("window", "0h");
    train(DATA.stripLeading() + "horizon=9w").refused("horizon", "18,144 steps", "limit");
    train(DATA.stripLeading() + "horizon=soon").refused("horizon", "1h or 1d");
  }
}
