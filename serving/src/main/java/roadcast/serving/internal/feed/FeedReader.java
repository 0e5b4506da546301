package roadcast.serving.internal.feed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.csv.CsvRecords;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.TableReader;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.run.FitPlan;

/** Reads a request's readings, under the settings by which a run reads new files. */
public record FeedReader(FitPlan plan, HistoryLayout layout, NewData data) {
  /** The request's text, as messages name it. */
  public static final String BODY = "body";

  private static final List<String> FEATURE_KEYS =
      List.of("data.target", "data.targets", "data.features");

  /** Reads a table, of the given feature if it has only one that is not the target. */
  public FeedRows csv(byte[] text, @Nullable String feature, ReadNotes notes) {
    int lone = feature == null ? 0 : feature(feature, "feature");
    DataSettings settings =
        feature == null
            ? data.settings()
            : data.settings().with(draft -> alone(draft, plan.features().get(lone), lone > 0));
    FeedRows rows = new FeedRows();
    TableReader tables = new TableReader(settings, data.inherited(), notes);
    tables.expectReadings(this::namesReadings);
    try {
      tables.add(CsvRecords.of(BODY, text), null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (BadInputException e) {
      throw feature == null ? withFeatures(e) : e;
    }
    tables.drain(rows, BODY);
    List<String> features =
        feature != null
            ? List.of(plan.features().get(lone))
            : rows.features().stream()
                .map(name -> plan.features().get(feature(name, BODY)))
                .toList();
    rows.begin(rows.named() ? rows.nodes() : byColumn(rows.nodes()), features, true);
    if (lone > 0) {
      FurtherTargets further = new FurtherTargets(plan.features(), data.settings());
      rows.mask(any -> value -> further.apply(lone, (float) value));
    }
    return rows;
  }

  private boolean namesReadings(String column) {
    return Quantity.named(column).isPresent()
        || Stream.of(FitPlan.UNNAMED, plan.features(), plan.nodes())
            .anyMatch(names -> names.contains(column));
  }

  /** A request cannot change the keys that name the features, so their remedies are no help. */
  private BadInputException withFeatures(BadInputException refusal) {
    return plan.features().size() > 1 && FEATURE_KEYS.contains(refusal.place())
        ? new BadInputException(
            BODY,
            "it lacks a column for some of the run's features, " + Words.some(plan.features()),
            "Add them, or send one feature at a time, as with ?feature=" + plan.features().get(0),
            refusal)
        : refusal;
  }

  /** The masks are the ranked target's. */
  private static void alone(DataSettings.Draft draft, String feature, boolean unmasked) {
    draft.target = feature;
    draft.targets = null;
    draft.features = null;
    if (unmasked) {
      draft.missing = draft.missing.stream().filter(MissingMarker.Word.class::isInstance).toList();
      draft.missingWhen = null;
      draft.range = null;
      draft.quantity = null;
    }
  }

  /** A request's columns are numbered even where {@code data.names} named those of the run. */
  private List<String> byColumn(List<String> numbers) {
    List<String> all = plan.allNodes();
    if (data.settings().names() == null || numbers.size() != all.size()) {
      data.requireAllColumns(numbers, BODY);
    }
    return all;
  }

  /** The place of a feature among the run's. */
  int feature(String name, String place) {
    int found = layout.feature(name);
    if (found < 0) {
      throw new BadInputException(
          place,
          "the run reads no feature " + Words.quote(name),
          Suggestions.choose(name, plan.features()));
    }
    return found;
  }

  /** Reads a list of objects. */
  public FeedRows json(byte[] text, ReadNotes notes) {
    return new JsonReadings(this, notes).read(text);
  }
}
