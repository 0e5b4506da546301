package roadcast.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import roadcast.cli.Commands;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;

/** A folder to run commands in. A line is split at spaces, and an @ stands for the folder. */
record FixtureWorkspace(Path folder) {
  List<String> words(String line) {
    return Stream.of(line.split(" ", -1)).map(word -> word.replace("@", folder + "/")).toList();
  }

  String run(String line) {
    return Commands.print(words(line));
  }

  /** A fixture's settings, as their author wrote them. */
  Experiment experiment() {
    return Experiment.from(path("settings.yaml"))
        .device("cpu")
        .executor("local")
        .workers(1)
        .threads(1);
  }

  /** The overrides that say where its tables of covariates now lie, if it has any. */
  List<String> covariates() {
    return Files.exists(path("works.csv"))
        ? words("covariates.known=@works.csv covariates.past=@rain.csv")
        : List.of();
  }

  /** Runs a command that reads those tables. */
  String runWithCovariates(String line) {
    return Commands.print(Stream.concat(words(line).stream(), covariates().stream()).toList());
  }

  /** Updates the run in {@code older} on all the town's readings, into {@link #stored}. */
  Run update(Listener listener) {
    Experiment newer = Experiment.of().values(path("town.arrow")).device("cpu").threads(1);
    return newer.listener(listener).update(path("older"), stored());
  }

  /** What a fixture's command wrote. */
  Path stored() {
    return path("stored");
  }

  Path path(String name) {
    return folder.resolve(name);
  }

  String read(String name) throws IOException {
    return Files.readString(path(name));
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(path(name).getParent());
    Files.writeString(path(name), text);
  }

  /** The names of all its files, sorted, with slashes. */
  List<String> files() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().replace('\\', '/'))
          .sorted()
          .toList();
    }
  }
}
