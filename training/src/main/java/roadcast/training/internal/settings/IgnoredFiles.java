package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.training.internal.Mappers;

/**
 * Keeps covariates' files out of a folder or a glob of readings, by adding them to {@code
 * data.ignore}. A run stores that key, so one model of a benchmark also passes over another's.
 */
final class IgnoredFiles {
  private static final Pattern COVARIATE =
      Pattern.compile("(sweep\\.space\\.)?covariates\\.(holidays|known|past)");

  private IgnoredFiles() {}

  /** The settings of some data, less the covariates that the written ones name or sweep. */
  static DataSettings in(DataSettings data, SettingsTree written) {
    if (data.readingsPaths().stream().noneMatch(InputPaths::areSeveral)) {
      return data;
    }
    List<Path> all =
        Stream.concat(data.ignored().stream(), covariates(written).stream())
            .map(Path::toAbsolutePath)
            .distinct()
            .toList();
    return data.with(draft -> draft.ignore = all);
  }

  /** Written settings, whose readings also leave out the covariates of some others. */
  static SettingsTree beside(SettingsTree written, List<SettingsTree> others) {
    if (others.stream().allMatch(other -> covariates(other).isEmpty())) {
      return written;
    }
    DataSettings data = Settings.data(written);
    for (SettingsTree other : others) {
      data = in(data, other);
    }
    List<String> files =
        data.ignored().stream().map(file -> file.toAbsolutePath().toString()).toList();
    return files.isEmpty()
        ? written
        : written.with(
            SettingsTree.overrides(List.of("data.ignore=" + Mappers.JSON.valueToTree(files))));
  }

  private static List<Path> covariates(SettingsTree written) {
    List<Path> files = new ArrayList<>();
    SettingsTree.forEachKey(
        written.get(""),
        "",
        key -> {
          if (COVARIATE.matcher(key).matches()) {
            JsonNode value = written.get(key);
            (value.isArray() ? value.valueStream() : Stream.of(value))
                .filter(each -> each.isTextual() && !each.asText().isEmpty())
                .map(each -> written.resolve(key, each.asText()))
                .filter(file -> Files.exists(file) || InputPaths.areSeveral(file))
                .forEach(files::add);
          }
        });
    return files;
  }
}
