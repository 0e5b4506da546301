package roadcast.cli;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.ParameterDescription;
import com.beust.jcommander.ParameterException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.CompletionCommand;
import roadcast.cli.internal.Console;
import roadcast.cli.internal.Help;
import roadcast.cli.internal.ProgressView;
import roadcast.datasets.BadInputException;
import roadcast.datasets.FetchFailedException;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;
import roadcast.training.FitFailedException;
import roadcast.training.internal.run.Provenance;

/** Picks a command, parses its flags, and turns its result or failure into output and a status. */
final class CommandLine {
  static final String INTERRUPTED =
      "Interrupted. Finished work is kept; the same command resumes it.";

  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private static final Pattern FLAG = Pattern.compile("--.*|-[a-zA-Z]+");

  private CommandLine() {}

  static List<Command> commands() {
    return List.of(
        new DemoCommand(),
        new InspectCommand(),
        new ImportCommand(),
        new FetchCommand(),
        new SimulateCommand(),
        new PartitionCommand(),
        new DescribeCommand(),
        new TrainCommand(),
        new EvaluateCommand(),
        new ForecastCommand(),
        new UpdateCommand(),
        new FillCommand(),
        new ServeCommand(),
        new ExportCommand(),
        new BenchmarkCommand(),
        new OriginsCommand(),
        new SweepCommand(),
        new CommunitiesCommand(),
        new EstimateCommand(),
        new SpeedCommand(),
        new DoctorCommand(),
        new CompletionCommand(CommandLine::commands));
  }

  static int run(List<String> args, Console console) {
    try {
      int status = dispatch(args, console);
      if (console.out().checkError()) {
        console.say("Error: the result could not be written to standard output.");
        return FAILED;
      }
      return status;
    } catch (RuntimeException | Error e) {
      if (Thread.currentThread().isInterrupted()) {
        console.say(INTERRUPTED);
        return FAILED;
      }
      if (args.contains("--debug")) {
        e.printStackTrace(console.err());
      }
      console.say("Error: " + explain(e));
      return e instanceof BadInputException || e instanceof InvalidPathException
          ? BAD_INPUT
          : FAILED;
    }
  }

  private static String explain(Throwable e) {
    if (e instanceof BadInputException
        || e instanceof FitFailedException
        || e instanceof FetchFailedException) {
      return String.valueOf(e.getMessage());
    }
    if (e instanceof InvalidPathException path) {
      return Words.quote(path.getInput())
          + ": it is not a path ("
          + path.getReason()
          + "). Check it; names beyond ASCII need a UTF-8 locale, such as LC_ALL=C.UTF-8.";
    }
    if (e instanceof OutOfMemoryError) {
      return "out of memory ("
          + e.getMessage()
          + "). Use a smaller batch, more subgraphs or less data (data.last).";
    }
    return e + "\nAdd --debug for the stack trace.";
  }

  private static int dispatch(List<String> args, Console console) {
    List<Command> commands = commands();
    if (args.isEmpty()) {
      console.say(Help.overview(commands).stripTrailing());
      return BAD_INPUT;
    }
    String name = args.get(0);
    if (name.equals("help") && args.size() > 1) {
      return dispatch(List.of(args.get(1), "--help"), console);
    }
    if (List.of("help", "--help", "-h").contains(name)) {
      console.out().print(Help.overview(commands));
      return 0;
    }
    if (name.equals("--version")) {
      console.out().println("roadcast " + Provenance.version());
      return 0;
    }
    List<String> names = commands.stream().map(command -> command.usage().name()).toList();
    Require.that(
        names.contains(name),
        Words.quote(name),
        "there is no such command",
        Suggestions.choose(name, names));
    Command command = commands.get(names.indexOf(name));
    JCommander parser = parse(command, args.subList(1, args.size()));
    if (command.help) {
      console.out().print(Help.of(command, parser));
      return 0;
    }
    Command.Output output;
    try (ProgressView progress = new ProgressView(console)) {
      output = command.run(progress);
    }
    command.print(output, console.out());
    Runnable stop = output.stop();
    if (stop != null) {
      console.out().flush();
      serve(stop, console);
    }
    return output.succeeded() ? 0 : FAILED;
  }

  private static void serve(Runnable stop, Console console) {
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      stop.run();
      console.say("The service has stopped.");
      Thread.currentThread().interrupt();
    }
  }

  private static JCommander parse(Command command, List<String> args) {
    JCommander parser = JCommander.newBuilder().addObject(command).expandAtSign(false).build();
    parser.createDescriptions();
    List<String> flags = Help.flags(parser);
    List<String> words = new ArrayList<>();
    for (String arg : args) {
      List<String> pieces = arg.startsWith("--") ? List.of(arg.split("=", 2)) : List.of(arg);
      String first = pieces.get(0);
      // JCommander would take an unknown flag for an argument.
      Require.that(
          !FLAG.matcher(first).matches() || flags.contains(first) || first.equals("-h"),
          first,
          command.usage().name() + " has no such flag",
          Suggestions.choose(first, flags));
      words.addAll(pieces);
    }
    requireValues(command, parser, words);
    try {
      parser.parse(words.toArray(String[]::new));
    } catch (ParameterException e) {
      throw command.misuse(String.valueOf(e.getMessage()).replaceAll("\\.$", ""));
    }
    return parser;
  }

  /** JCommander would take the next flag, or a script's unset variable, for a flag's value. */
  private static void requireValues(Command command, JCommander parser, List<String> words) {
    for (ParameterDescription flag : parser.getParameters()) {
      int next = words.indexOf(flag.getLongestName()) + 1;
      if (next > 0
          && flag.getParameterized().getType() != boolean.class
          && (next == words.size()
              || words.get(next).isBlank()
              || words.get(next).startsWith("--"))) {
        throw command.misuse(flag.getLongestName() + " needs a value");
      }
    }
  }
}
