package roadcast.datasets.internal.covariates;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;

/** The covariates that some settings name, read and ready for any period. */
public final class CovariateFiles {
  /** The keys that the readers of tables name, and that a covariate's options have too. */
  private static final Pattern SHARED_KEY =
      Pattern.compile(
          "(?<![\\w/'])data(?=\\.(columns|features|missing|dates|decimal|source_timezone)\\b)");

  private final CovariatePlan plan;
  private final @Nullable Predicate<LocalDate> holidays;
  private final Map<Side, CovariateTable> tables;

  CovariateFiles(CovariatePlan plan, Map<Side, CovariateTable> tables) {
    this.plan = plan;
    this.holidays = plan.holidays();
    this.tables = tables;
  }

  /** For a fit, whose training part settles the inputs. */
  static CovariateFiles forTraining(
      CovariateSettings settings, CovariateFrame frame, Readings training, ReadNotes notes) {
    CovariatePlan holidays = CovariatePlan.of(settings.holidays(), frame, notes);
    Map<Side, CovariateTable> tables = new EnumMap<>(Side.class);
    Map<Side, CovariateSchema> schemas = new EnumMap<>(Side.class);
    for (Side side : Side.values()) {
      if (settings.file(side) != null) {
        CovariateRows rows = rows(settings, side, frame, notes);
        CovariateSchema schema =
            CovariateSchema.of(rows, side, settings.options(side), training, notes);
        if (schema != null) {
          schemas.put(side, schema);
          tables.put(
              side,
              new CovariateTable(
                  schema, rows, side, settings.options(side), training.nodes(), notes));
        }
      }
    }
    return new CovariateFiles(
        holidays.with(schemas.get(Side.KNOWN), schemas.get(Side.PAST)), tables);
  }

  /**
   * For a stored run. A table that the settings do not name has no rows, and holidays that they do
   * not name are the run's own.
   */
  public static CovariateFiles forRun(
      CovariatePlan plan, CovariateSettings settings, CovariateFrame frame, ReadNotes notes) {
    Map<Side, CovariateTable> tables = new EnumMap<>(Side.class);
    for (Side side : Side.values()) {
      CovariateSchema schema = plan.schema(side);
      if (schema != null) {
        CovariateRows rows = rows(settings, side, frame, notes);
        tables.put(
            side,
            new CovariateTable(schema, rows, side, settings.options(side), frame.nodes(), notes));
      }
    }
    boolean other = plan.hasHolidays() && settings.holidays() != null;
    return new CovariateFiles(
        other
            ? CovariatePlan.of(settings.holidays(), frame, notes).with(plan.known(), plan.past())
            : plan,
        tables);
  }

  private static CovariateRows rows(
      CovariateSettings settings, Side side, CovariateFrame frame, ReadNotes notes) {
    Path file = settings.file(side);
    if (file == null) {
      return CovariateRows.none(side.key());
    }
    ReadNotes own = new ReadNotes();
    try {
      CovariateRows rows =
          new CovariateReader(settings.options(side), frame, side == Side.PAST, own).read(file);
      own.understood().stream()
          .distinct()
          .forEach(fact -> notes.understood().add(rekeyed(fact, side)));
      own.warnings().forEach(doubt -> notes.warnings().add(rekeyed(doubt, side)));
      return rows;
    } catch (BadInputException e) {
      if (!SHARED_KEY.matcher(e.getMessage()).find()) {
        throw e;
      }
      throw new BadInputException(
          rekeyed(e.place(), side), rekeyed(e.problem(), side), rekeyed(e.remedy(), side), e);
    }
  }

  private static String rekeyed(String text, Side side) {
    return SHARED_KEY.matcher(text).replaceAll(side.options());
  }

  public CovariatePlan plan() {
    return plan;
  }

  /** Their values at the first steps of a timeline. */
  public CovariateGrid on(Timeline timeline, int steps) {
    Map<Side, Readings> values = new EnumMap<>(Side.class);
    tables.forEach((side, table) -> values.put(side, table.on(timeline, steps)));
    return new CovariateGrid(
        plan, plan.covariates(holidays, side -> requireNonNull(values.get(side))), values);
  }

  /** A table that the plan has a schema for. */
  CovariateTable table(Side side) {
    return requireNonNull(tables.get(side));
  }
}
