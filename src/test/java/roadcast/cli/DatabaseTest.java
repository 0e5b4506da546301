package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.training.internal.process.ChildPipe;

/** Reads from a real PostgreSQL, whose table holds the ramp of nodes a and b. */
class DatabaseTest extends CommandTestBase {
  private static final String PASSWORD = "s3cret&horse";
  private static final String ALL = "select at, sensor, speed from readings";

  @TempDir private static Path home;
  private static LocalPostgres server;

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(LocalPostgres.find().isPresent(), "PostgreSQL is not installed");
    server = new LocalPostgres(LocalPostgres.find().orElseThrow(), home);
    try (Connection connection = server.connect();
        Statement sql = connection.createStatement()) {
      sql.execute(
          """
          create table readings as
            select timestamp '2024-01-01' + step * interval '5 minutes' as at, chr(96 + n) as sensor,
              (100 * n + step + 0.5)::real as speed, step
            from generate_series(0, 599) step, generate_series(1, 2) n order by random();
          create role analyst login password '%s';
          grant select on readings to analyst
          """
              .formatted(PASSWORD));
    }
  }

  @AfterAll
  static void stop() throws Exception {
    if (server != null) {
      server.stop();
    }
  }

  private Outcome ask(String line, String query) {
    List<String> words = new ArrayList<>(words(line));
    words.add("data.url=" + server.url() + "?user=admin");
    words.add("data.query=" + query);
    return run(words, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ALL,
        ALL + "; -- the end; really",
        "select at, sensor, speed::numeric(9, 3) as speed, array[1] as lanes from readings",
        "select at::date as date, at::time as time, sensor, speed::float8 from readings",
        "select at, sensor, speed from readings where sensor <> 'x; y'",
        "select at, sensor, speed, B'101' as bits from readings where sensor <> E'it\\'s;'",
        "select at, max(speed) filter (where sensor = 'a') as a, max(speed) as b from readings group by at"
      })
  void aQueryGivesWhatTheSameFileGives(String query) throws IOException {
    write("v.csv", ramp(0, 600, "ab"));
    JsonNode file = run("inspect data.values=@v.csv --json").json();
    JsonNode database = ask("inspect --json", query).json();
    for (String key : List.of("nodes", "steps", "start", "interval_seconds", "observed", "mean")) {
      assertThat(database.required(key)).as(key).isEqualTo(file.required(key));
    }
  }

  @Test
  void instantsMoveToTheRoadsZoneAndNullsAreMissing() {
    JsonNode found =
        ask(
                "inspect --json data.timezone=Europe/Berlin data.missing_when.bad=true",
                "select at at time zone 'UTC' as at, sensor, nullif(speed, 100.5) as speed,"
                    + " step = 7 as bad from readings")
            .json();
    assertThat(found.required("start").asText()).isEqualTo("2024-01-01T01:00");
    assertThat(found.required("observed").asInt()).isEqualTo(1200 - 1 - 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "delete from readings returning at, sensor, speed | read-only transaction",
        "commit; delete from readings; select 1 | several statements",
        "select at, sensor, sped from readings | sped",
        "select at, sensor, speed from readings where false | no rows",
        "select at, sensor, 1 / (step - 599) as speed from readings order by step | division by zero"
      })
  void aQueryThatWritesOrFailsIsRefusedAndChangesNothing(String query, String cause)
      throws SQLException {
    ask("inspect", query).refused("data.query", cause);
    try (Connection connection = server.connect();
        Statement sql = connection.createStatement();
        ResultSet count = sql.executeQuery("select count(*) from readings")) {
      count.next();
      assertThat(count.getInt(1)).isEqualTo(1200);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://127.0.0.1/db?user=me&password=hunter2",
        "jdbc:postgresql://me:hunter2@127.0.0.1/db",
        "postgresql://me:hunter2@127.0.0.1/db",
        "jdbc:postgresql://me:hunter2?;@127.0.0.1/db",
        "jdbc:postgresql://127.0.0.1/db?pass=hunter2",
        "jdbc:sqlserver://127.0.0.1;PWD=hunter2",
        "jdbc:oracle:thin:me/hunter2@127.0.0.1:1521:db"
      })
  void anAddressWithAPasswordIsRefusedAndNotRepeated(String url) {
    Outcome outcome = run(List.of("inspect", "data.url=" + url, "data.query=" + ALL), 0);
    outcome.refused("data.url", "ROADCAST_DB_PASSWORD");
    assertThat(outcome.err()).doesNotContain("hunter2");
    for (String key : List.of("", "data.values=", "data.values.flow=", "data.name=")) {
      assertThat(run(List.of("inspect", key + url, "--debug"), 0).err())
          .contains("Error")
          .doesNotContain("hunter2");
    }
  }

  @Test
  void settingsThatCannotWorkNameTheRemedy() throws IOException {
    run("inspect data.url=jdbc:none:x data.query=x").refused("data.url", "ROADCAST_PLUGINS");
    run("inspect data.password=x").refused("data.password", "ROADCAST_DB_PASSWORD");
    run("inspect data.url=" + server.url()).refused("data.query", "not set");
    run("inspect data.values=" + server.url()).refused("data.values", "data.url");
    write("v.csv", ramp(0, 600, "ab"));
    ask("inspect data.values=@v.csv", ALL).refused("data.url", "Leave one of the two out");
    assertThat(run("inspect data.values=@v.csv data.query=x").done().err())
        .contains("data.query", "no effect");
  }

  @Test
  void aRunForecastsAndIsScoredFromItsDatabaseOrFromAFile() throws IOException {
    ask("train model.type=last-value horizon=15m --out @run", ALL).done();
    assertThat(run("evaluate @run --json").json().at("/all/mae").asDouble()).isEqualTo(2);

    write("new.csv", ramp(0, 100, "ab"));
    List<String> rows = run("forecast @run --values @new.csv").lines();
    assertThat(rows).hasSize(1 + 2 * 3).contains("2024-01-01T08:20,a,1,199.5,2024-01-01T08:15");
    List<String> words = new ArrayList<>(words("forecast @run"));
    words.add("data.query=" + ALL + " where step < 100");
    assertThat(run(words, 0).lines()).isEqualTo(rows);
  }

  private Outcome asAnalyst(String password) throws IOException, InterruptedException {
    String classpath = System.getProperty("java.class.path");
    ProcessBuilder builder =
        new ProcessBuilder(
            ChildPipe.JAVA, "-XX:TieredStopAtLevel=1", "-cp", classpath, Main.class.getName());
    builder.command().addAll(words("benchmark models.ar.model.type=ar --debug --out @out"));
    builder.command().addAll(List.of("data.url=" + server.url(), "data.query=" + ALL));
    builder.environment().put("ROADCAST_DB_USER", "analyst");
    builder.environment().put("ROADCAST_DB_PASSWORD", password);
    Process process = builder.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(printed).doesNotContain(password);
    return new Outcome(process.waitFor(), "", printed);
  }

  /** A benchmark reads the data again in a child process, and writes runs, logs and a report. */
  @Test
  void thePasswordComesFromTheEnvironmentAndIsStoredNowhere() throws Exception {
    Outcome wrong = asAnalyst("not-the-one");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("authentication failed", "ROADCAST_DB_PASSWORD");

    asAnalyst(PASSWORD).done();
    assertThat(snapshot().keySet()).anyMatch(file -> file.endsWith("report.html"));
    for (Path file : snapshot().keySet()) {
      assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).doesNotContain("s3cret");
    }
  }
}
