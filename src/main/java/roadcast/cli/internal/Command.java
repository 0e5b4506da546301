package roadcast.cli.internal;

import com.beust.jcommander.Parameter;
import java.io.PrintStream;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.DateTimes;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;

/** A command, with the flags that all have. JCommander fills in its fields. */
public abstract class Command {
  @Parameter(names = "--json", description = "Print the result as JSON")
  protected boolean json;

  @Parameter(names = "--debug", description = "Show a stack trace with an error")
  boolean debug;

  @Parameter(
      names = {"--help", "-h"},
      help = true,
      description = "Show this help")
  public boolean help;

  @Parameter(description = "ARGUMENTS")
  protected List<String> arguments = new ArrayList<>();

  /**
   * What the help says.
   *
   * @param synopsis starts with the command's name
   * @param example follows the command's name
   */
  public record Usage(String synopsis, String summary, String example) {
    public String name() {
      return synopsis.split(" ", 2)[0];
    }
  }

  public abstract Usage usage();

  /** Does the work, and returns what to print. */
  public abstract Output run(Listener listener);

  /** A result as {@code --json} prints it. */
  protected String asJson(Object result) {
    return Mappers.page(result);
  }

  public void print(Output output, PrintStream out) {
    if (output.json() instanceof Listing<?> listing) {
      listing.print(out, json);
    } else {
      out.print(json ? asJson(output.json()) : output.text());
    }
  }

  /**
   * A result: a record for {@code --json}, and text otherwise.
   *
   * @param stop ends a service, which goes on after the result is printed until an interrupt
   */
  public record Output(Object json, String text, boolean succeeded, @Nullable Runnable stop) {
    public Output(Object json, String text, boolean succeeded) {
      this(json, text, succeeded, null);
    }

    public Output(Object json, String text) {
      this(json, text, true);
    }

    public Output(Listing<?> listing) {
      this(listing, "");
    }
  }

  /** A flag's value, which must have been given. */
  protected <T> T required(@Nullable T value, String flag) {
    if (value == null) {
      throw misuse(flag + " is missing");
    }
    return value;
  }

  public BadInputException misuse(String problem) {
    return new BadInputException(usage().name(), problem, "Usage: roadcast " + usage().synopsis());
  }

  /** Refuses any arguments beyond the first {@code count}. */
  protected void requireAtMost(int count) {
    if (arguments.size() > count) {
      throw misuse(Words.quote(arguments.get(count)) + " is not expected");
    }
  }

  /** The first argument, which must have been given. */
  protected String firstArgument(String name) {
    return required(arguments.isEmpty() ? null : arguments.get(0), name);
  }

  protected String[] laterArguments() {
    return arguments.stream().skip(1).toArray(String[]::new);
  }

  protected static LocalDateTime time(String text, String flag) {
    return DateTimes.parse(text)
        .orElseThrow(
            () ->
                new BadInputException(
                    flag,
                    Words.quote(text) + " is not a time",
                    "Give a local time such as 2012-05-01T08:00"));
  }
}
