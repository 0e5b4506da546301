package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.cli.internal.Console;

class CommandLineTest extends CommandTestBase {
  static Stream<String> names() {
    return CommandLine.commands().stream().map(command -> command.usage().name());
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyCommandAndFlagIsInTheHelpAndTheManual(String name) throws IOException {
    assertThat(run("--help").done().out()).contains("  " + name + " ");
    Outcome help = run(name + " --help").done();
    assertThat(help.out())
        .contains("Usage: roadcast " + name, "Example: roadcast " + name, "--json", "--debug");
    assertThat(help.err()).isEmpty();
    assertThat(run("help " + name)).isEqualTo(run(name + " -h")).isEqualTo(help);
    String manual = Files.readString(Path.of("../docs/reference/commands.md"));
    assertThat(manual)
        .contains("## " + name + "\n")
        .contains(
            Pattern.compile("--[a-z-]+")
                .matcher(help.out())
                .results()
                .map(flag -> flag.group())
                .toList());
  }

  @ParameterizedTest
  @CsvSource({"train", "benchmark", "sweep", "demo"})
  void aCommandThatFitsTakesEveryDeviceFlag(String name) {
    String command = name + " --out @x ";
    run(command + "--device gpu").refused("'gpu' is not a device");
    run(command + "--workers 0").refused("--workers: 0 is out of range");
    run(command + "--threads 0").refused("--threads: 0 is out of range");
    run(command + "--executor local --master local").refused("--executor local does not use");
  }

  @Test
  void noCommandIsAMisuse() {
    Outcome outcome = run(List.of(), 0);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("Usage: roadcast COMMAND");
  }

  @Test
  void printsItsVersion() {
    assertThat(run("--version").done().out()).startsWith("roadcast ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      trian                                  | Did you mean train?
      train --otu @x                         | Did you mean --out?
      train -o @x                            | -o: train has no such flag
      train                                  | --out is missing
      train --out                            | --out needs a value
      train --out=                           | --out needs a value
      simulate --out --json                  | --out needs a value
      simulate --out @a --out @b             | --out
      simulate --out @a --nodes many         | many
      simulate --out @a --nodes 0            | nodes
      simulate --out @a --days 0             | days
      simulate --out @a --interval 5         | '5' is not a length of time
      simulate --out @a --interval 0m        | interval
      simulate --out @a extra                | 'extra' is not expected
      train --out @x --threads 0             | --threads: 0 is out of range
      train --out @x --workers -1            | --workers: -1 is out of range
      train --out @x --device gpu            | --device
      train --out @x --executor process      | Did you mean processes?
      train --out @x --kernels fast          | Choose from
      train --out @x --device cpu            | data.values: it is not set
      train @none.yaml --out @x              | none.yaml
      train window=4 stray --out @x          | 'stray': it is not an override
      inspect data.values=@none.csv          | none.csv
      evaluate                               | RUN is missing
      evaluate @none                         | there is no such run
      evaluate @                             | it is not a run
      evaluate @none --steps first           | first
      forecast @none                         | --values is missing
      forecast @none --values - --origin 8am | '8am' is not a time
      speed                                  | MODEL is missing
      speed last-value                       | takes no optimiser steps
      speed stgnc                            | Did you mean stgcn?
      speed stgcn --batch 0                  | --batch
      speed stgcn --warm-up -1               | --warm-up
      doctor now                             | 'now' is not expected
      demo windw=3 --out @demo               | Did you mean window?
      demo data.values=@a.csv --out @demo    | simulates its own data
      demo data.name=pems08 --out @demo      | simulates its own data
      speed stgcn dcrnn                      | 'dcrnn' is not expected
      """)
  void misuseIsRefused(String line, String phrase) {
    run(line).refused(phrase);
  }

  @Test
  void debugAddsTheStackTrace() {
    Outcome outcome = run("inspect --debug");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("\tat roadcast.", "Error: data.values");
  }

  @Test
  void aResultThatCannotBeWrittenIsAFailure() {
    PrintStream closed =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    closed.close();
    assertThat(CommandLine.run(List.of("--version"), new Console(closed, closed, 0))).isEqualTo(1);
  }

  @Test
  void anInterruptedTrainingSaysSoAndResumes() throws IOException {
    write("data.csv", ramp(0, 100, "ab"));
    Thread.currentThread().interrupt();
    Outcome outcome = train("data.values=@data.csv");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains(CommandLine.INTERRUPTED);
    train("data.values=@data.csv").done();
  }

  @Test
  void sigtermStopsTheProcessInGoodOrder() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    builder.command().addAll(words("train data.values=- model.type=last-value --out @run"));
    Process process = builder.redirectError(folder.resolve("err.txt").toFile()).start();
    try (OutputStream input = process.getOutputStream()) {
      // It is more than a pipe holds, so once it is written, the command is at work.
      input.write(ramp(0, 40_000, "ab").getBytes(StandardCharsets.UTF_8));
      input.flush();
      process.toHandle().destroy();
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).isEqualTo(143);
    assertThat(read("err.txt")).containsOnlyOnce(CommandLine.INTERRUPTED).doesNotContain("Error");
    piped(ramp(0, 100, "ab"), "train data.values=- model.type=last-value --out @run").done();
  }
}
