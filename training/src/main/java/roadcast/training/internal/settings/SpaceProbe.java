package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.search.SearchSpace;

/**
 * Binds each listed value and each end of a range, to refuse those that no trial could have. One
 * that is wrong only beside certain others passes.
 */
final class SpaceProbe {
  /** The keys that decide which other keys exist. */
  private static final Set<String> SELECTORS =
      Set.of("model", "model.type", "partition", "partition.method");

  /** How many combinations of the other dimensions are tried for a value that fails alone. */
  private static final int COMBINATIONS = 100;

  private final SettingsTree written;
  private final List<Dimension> dimensions;
  private final List<Dimension> typed = new ArrayList<>();
  private final List<Settings> bound = new ArrayList<>();

  SpaceProbe(SettingsTree written, List<Dimension> dimensions) {
    this.written = written;
    this.dimensions = dimensions;
    for (Dimension dimension : dimensions) {
      List<Settings> found =
          extremes(dimension).stream().map(value -> bind(dimension.key(), value)).toList();
      bound.addAll(found);
      typed.add(dimension instanceof Dimension.Range range ? type(range, found.get(0)) : dimension);
    }
  }

  /** The space, with a range of whole numbers for each setting that takes those. */
  SearchSpace typed() {
    return new SearchSpace(typed);
  }

  /** Settings within the space; a network's, if one was met. */
  Settings common() {
    return bound.stream().filter(each -> each.training() != null).findFirst().orElse(bound.get(0));
  }

  /** Every file that a trial may read. */
  List<Path> files() {
    return bound.stream().map(ResolvedSettings::files).flatMap(List::stream).distinct().toList();
  }

  private static List<JsonNode> extremes(Dimension dimension) {
    return dimension instanceof Dimension.Range range
        ? List.of(range.value(range.min()), range.value(range.max()))
        : IntStream.range(0, (int) dimension.size()).mapToObj(dimension::value).toList();
  }

  private static Dimension type(Dimension.Range range, Settings settings) {
    boolean whole =
        ResolvedSettings.identity(settings).getOrDefault(range.key(), "").matches("-?\\d+");
    return new Dimension.Range(range.key(), range.min(), range.max(), range.log(), whole);
  }

  private Settings bind(String key, JsonNode value) {
    List<BadInputException> refusals = new ArrayList<>();
    for (Map<String, JsonNode> others : companions()) {
      Map<String, JsonNode> values = new LinkedHashMap<>(others);
      values.put(key, value);
      try {
        Settings settings = Settings.of(written.withSwept(values));
        requireEffect(key, settings);
        return settings;
      } catch (BadInputException e) {
        refusals.add(e);
      }
    }
    throw refusals.get(0);
  }

  /** What to try a value with: every combination of the selectors, and then of all dimensions. */
  private List<Map<String, JsonNode>> companions() {
    SearchSpace selectors =
        new SearchSpace(
            dimensions.stream()
                .filter(each -> SELECTORS.contains(each.key()))
                .<Dimension>map(each -> new Dimension.Choice(each.key(), extremes(each)))
                .toList());
    SearchSpace all =
        new SearchSpace(
            dimensions.stream()
                .<Dimension>map(each -> new Dimension.Choice(each.key(), extremes(each)))
                .toList());
    SplittableRandom random = new SplittableRandom(0);
    return Stream.concat(
            IntStream.range(0, (int) selectors.size())
                .mapToObj(index -> selectors.values(selectors.nth(index))),
            Stream.generate(() -> all.values(all.draw(random))).limit(COMBINATIONS))
        .distinct()
        .toList();
  }

  private void requireEffect(String key, Settings settings) {
    boolean unused =
        (key.startsWith("training") && settings.training() == null)
            || (key.startsWith(CovariateSettings.SECTION) && !settings.readsCovariates())
            || (key.startsWith("graph") && !settings.needsGraph());
    Require.that(
        !unused,
        written.locate(SweepSettings.SPACE + "." + key),
        settings.model().type() + " does not use it, so it would change no trial",
        "Take it out of the space");
  }
}
