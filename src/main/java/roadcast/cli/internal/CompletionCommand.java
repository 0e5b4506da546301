package roadcast.cli.internal;

import com.beust.jcommander.JCommander;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import roadcast.training.Listener;
import roadcast.training.internal.Registry;
import roadcast.training.internal.jobs.ExecutorType;
import roadcast.training.internal.settings.Settings;

/** The {@code completion} command. */
public final class CompletionCommand extends Command {
  private record Json(String script) {}

  private final Supplier<List<Command>> commands;

  public CompletionCommand(Supplier<List<Command>> commands) {
    this.commands = commands;
  }

  @Override
  public Usage usage() {
    return new Usage(
        "completion",
        "Prints the script that completes commands, flags and settings in bash and zsh",
        "> ~/.roadcast-completion && source ~/.roadcast-completion");
  }

  @Override
  public Output run(Listener listener) {
    requireAtMost(0);
    Map<String, List<String>> words = new LinkedHashMap<>();
    for (Command command : commands.get()) {
      JCommander parser = JCommander.newBuilder().addObject(command).build();
      parser.createDescriptions();
      List<String> following = new ArrayList<>(Help.flags(parser));
      if (command.usage().synopsis().contains("SETTINGS")) {
        Settings.commonKeys().forEach(key -> following.add(key + "="));
      }
      words.put(command.usage().name(), following);
    }
    Map<String, List<String>> choices = new LinkedHashMap<>();
    choices.put("model.type=", Registry.models().names());
    choices.put("partition.method=", Registry.partitioners().names());
    choices.put("--executor", ExecutorType.registry().names());
    choices.put("--device", List.of("auto", "cpu", "cuda"));
    String script = Completion.script(words, choices);
    return new Output(new Json(script), script);
  }
}
