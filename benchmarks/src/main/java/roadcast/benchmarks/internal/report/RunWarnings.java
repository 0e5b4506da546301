package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.internal.settings.Settings;

/** What the runs of a comparison warned of while they read the data and were fitted. */
final class RunWarnings {
  /** A model with hundreds of parts can have a warning for each. */
  private static final int MOST = 3;

  /** The share of its error that a network still improving lost in its last quarter of epochs. */
  private static final double GAIN = 0.005;

  private RunWarnings() {}

  /** A few for each model, under its label, and then a few that all models share. */
  static List<String> of(Comparison comparison) {
    Map<String, List<String>> byModel = new LinkedHashMap<>();
    for (ModelResults model : comparison.ranked()) {
      if (!model.trained().isEmpty()) {
        byModel.put(
            model.label(),
            model.trained().stream()
                .flatMap(scored -> requireNonNull(scored.run()).provenance().warnings().stream())
                .distinct()
                .toList());
      }
    }
    List<String> shared =
        byModel.values().stream()
            .flatMap(List::stream)
            .distinct()
            .filter(warning -> byModel.values().stream().allMatch(own -> own.contains(warning)))
            .toList();
    List<String> all = new ArrayList<>();
    comparison.ranked().forEach(model -> unfinished(model).ifPresent(all::add));
    byModel.forEach(
        (label, own) ->
            few(own.stream().filter(warning -> !shared.contains(warning)).toList())
                .forEach(warning -> all.add(label + ": " + warning)));
    all.addAll(few(shared));
    return all;
  }

  /** Said of a network that used all its epochs and could have used more, in any part or run. */
  private static Optional<String> unfinished(ModelResults model) {
    if (!model.network() || model.trained().isEmpty()) {
      return Optional.empty();
    }
    Settings settings = Settings.of(requireNonNull(model.first().run()).settings());
    int limit = requireNonNull(settings.training()).epochs();
    // A model that is made for one epoch overfits in more.
    if (settings.model().spec().trainingDefaults().filter(own -> own.epochs() == 1).isPresent()
        && limit == 1) {
      return Optional.empty();
    }
    List<List<Listener.Epoch>> fits = new ArrayList<>();
    for (ScoredRun scored : model.trained()) {
      for (int part = 0; part < scored.metrics().parts(); part++) {
        fits.add(requireNonNull(scored.run()).report(part).epochs());
      }
    }
    long improving =
        fits.stream()
            .filter(epochs -> epochs.size() == limit)
            .map(epochs -> epochs.stream().mapToDouble(Listener.Epoch::validationMae).toArray())
            .filter(RunWarnings::isImproving)
            .count();
    if (improving == 0) {
      return Optional.empty();
    }
    return Optional.of(
        model.label()
            + (limit == 1
                ? " trained for one epoch only"
                : " was still improving when it stopped after "
                    + Words.count(limit, "epoch")
                    + (fits.size() > 1 ? ", in " + improving + " of " + fits.size() + " fits" : ""))
            + ". Raise training.epochs to judge it at its best.");
  }

  /** From the validation error of each epoch. */
  static boolean isImproving(double... errors) {
    double before =
        Arrays.stream(errors, 0, 3 * errors.length / 4).min().orElse(Double.POSITIVE_INFINITY);
    return Arrays.stream(errors).anyMatch(error -> error < (1 - GAIN) * before);
  }

  private static List<String> few(List<String> warnings) {
    if (warnings.size() <= MOST + 1) {
      return warnings;
    }
    String more = (warnings.size() - MOST) + " more warnings are in provenance.json.";
    return Stream.concat(warnings.stream().limit(MOST), Stream.of(more)).toList();
  }
}
