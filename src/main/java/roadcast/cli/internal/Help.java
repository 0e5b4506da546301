package roadcast.cli.internal;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.ParameterDescription;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The text of {@code --help}. */
public final class Help {
  private Help() {}

  public static String overview(List<Command> commands) {
    TextTable table = new TextTable();
    commands.forEach(
        command -> table.add("  " + command.usage().name(), command.usage().summary()));
    table.add("  build", "Builds a checkout ahead of time; with --cuda, for GPUs too");
    return """
        Roadcast trains and compares traffic forecasters on road networks.

        Usage: roadcast COMMAND [ARGUMENTS] [FLAGS]

        %s
        SETTINGS is an optional YAML file, followed by key=value overrides.
        Start with "roadcast demo"; "roadcast COMMAND --help" shows a command's flags.
        """
        .formatted(table.leftAligned());
  }

  public static String of(Command command, JCommander parser) {
    Command.Usage usage = command.usage();
    TextTable table = new TextTable();
    parameters(parser)
        .forEach(flag -> table.add("  " + flag.getLongestName(), flag.getDescription()));
    return """
        %s.

        Usage: roadcast %s

        %s
        Example: roadcast %s
        """
        .formatted(
            usage.summary(),
            usage.synopsis(),
            table.leftAligned(),
            (usage.name() + " " + usage.example()).strip());
  }

  public static List<String> flags(JCommander parser) {
    return parameters(parser).map(ParameterDescription::getLongestName).toList();
  }

  private static Stream<ParameterDescription> parameters(JCommander parser) {
    return parser.getParameters().stream()
        .sorted(Comparator.comparing(ParameterDescription::getLongestName));
  }
}
