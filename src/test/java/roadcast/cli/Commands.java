package roadcast.cli;

import com.beust.jcommander.JCommander;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import roadcast.benchmarks.Doctor;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.Listing;
import roadcast.training.Listener;

/** The command line, for tests in other packages. */
public final class Commands {
  private Commands() {}

  /** Each command's parser, by its name. */
  public static Map<String, JCommander> parsers() {
    Map<String, JCommander> parsers = new TreeMap<>();
    for (Command command : CommandLine.commands()) {
      JCommander parser = JCommander.newBuilder().addObject(command).build();
      parser.createDescriptions();
      parsers.put(command.usage().name(), parser);
    }
    return parsers;
  }

  /** Runs a command in this process, requires that it succeeds, and returns what it printed. */
  public static String print(List<String> words) {
    return CommandTestBase.run(words, 0).done().out();
  }

  /** Runs a command, and returns what {@code --json} would print; of a listing, the first row. */
  public static Object result(List<String> words) {
    JCommander parser = parsers().get(words.get(0));
    parser.parse(words.stream().skip(1).toArray(String[]::new));
    Command command = (Command) parser.getObjects().get(0);
    // A real examination takes a minute.
    Command.Output output =
        command instanceof DoctorCommand
            ? DoctorCommand.present(new Doctor.Result(List.of(), List.of()))
            : command.run(Listener.SILENT);
    Optional.ofNullable(output.stop()).ifPresent(Runnable::run);
    return output.json() instanceof Listing<?> listing
        ? List.of(listing.rows().next())
        : output.json();
  }
}
