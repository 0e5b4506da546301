package roadcast.compatibility;

import com.beust.jcommander.ParameterDescription;
import com.fasterxml.jackson.databind.JavaType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import roadcast.cli.Commands;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.jobs.ExecutorType;
import roadcast.training.internal.jobs.SparkFlags;

/** The commands, their flags, and what each flag takes. */
final class CommandSurface {
  private CommandSurface() {}

  static List<String> entries() {
    List<String> entries = new ArrayList<>();
    Commands.parsers()
        .forEach(
            (name, parser) -> {
              entries.add(name);
              parser.getParameters().stream()
                  .flatMap(CommandSurface::describe)
                  .forEach(flag -> entries.add(name + " " + flag));
            });
    JsonShape.of(KernelChoice.class, "--kernels").forEach(entries::add);
    // Spark's executor is registered only in a build with -Dspark.
    Stream.concat(ExecutorType.registry().names().stream(), Stream.of(SparkFlags.SPARK))
        .forEach(name -> entries.add("--executor = " + name));
    return entries;
  }

  private static Stream<String> describe(ParameterDescription flag) {
    JavaType type = Mappers.JSON.constructType(flag.getParameterized().getGenericType());
    // A flag that takes a list takes a single value too.
    List<JavaType> taken =
        type.isCollectionLikeType() ? List.of(type, type.getContentType()) : List.of(type);
    return Stream.of(flag.getParameter().names())
        .flatMap(name -> taken.stream().flatMap(each -> JsonShape.of(each, name)));
  }
}
