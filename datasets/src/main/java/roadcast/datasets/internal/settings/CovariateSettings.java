package roadcast.datasets.internal.settings;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/**
 * The {@code covariates} section.
 *
 * @param known the file, folder or glob of what is known ahead
 * @param past that of what is known only afterwards
 */
public record CovariateSettings(
    @Nullable HolidaySource holidays,
    @Nullable Path known,
    @Nullable Path past,
    Options knownOptions,
    Options pastOptions) {
  public static final String SECTION = "covariates";
  public static final String HOLIDAYS = "covariates.holidays";
  public static final CovariateSettings NONE =
      new CovariateSettings(null, null, null, Options.NONE, Options.NONE);

  /** The two tables. */
  public enum Side {
    KNOWN,
    PAST;

    public String key() {
      return SECTION + "." + Words.of(this);
    }

    /** The key of its options. */
    public String options() {
      return key() + "_options";
    }
  }

  /** What a table's rows stand for. */
  public enum Rows {
    /** Values at a steady spacing. Where a row is absent, the value is missing. */
    SERIES,
    /** Things that happen. Where a row is absent, nothing does. */
    EVENTS,
    /** Values that each hold until the next row. */
    CHANGES
  }

  /**
   * A table's columns, where their names do not tell.
   *
   * @param node "none" if the table is of the whole network, whatever its columns are called
   */
  public record Roles(
      @Nullable String time, @Nullable String date, @Nullable String end, @Nullable String node) {}

  /**
   * How a table is read. A null leaves the matter to the file, and a key that {@link DataSettings}
   * has too means the same.
   *
   * @param categories columns whose cells are labels, even if they are numbers
   * @param duration how long a row without an end holds
   * @param delay how long after its time a past value is known
   */
  public record Options(
      Roles columns,
      @Nullable List<String> features,
      @Nullable List<String> categories,
      @Nullable List<MissingMarker> missing,
      DataSettings.@Nullable DateOrder dates,
      DataSettings.@Nullable DecimalMark decimal,
      @Nullable ZoneId sourceTimezone,
      @Nullable Rows rows,
      @Nullable TimeSpan duration,
      @Nullable TimeSpan delay) {
    public static final Options NONE =
        new Options(
            new Roles(null, null, null, null),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null);

    public Options {
      features = features == null ? null : List.copyOf(features);
      categories = categories == null ? null : List.copyOf(categories);
      missing = missing == null ? null : List.copyOf(missing);
      Require.that(
          duration == null || duration.amount() > 0, "duration", "it is 0", "Give one such as 2h");
    }

    /** As the readers of tables take them, beside readings under these settings. */
    public DataSettings beside(SourceSettings readings) {
      return DataSettings.DEFAULTS.with(
          draft -> {
            draft.timezone = readings.timezone() == null ? null : ZoneId.of(readings.timezone());
            draft.sourceTimezone = sourceTimezone;
            draft.columns = new DataSettings.Columns(columns.time(), columns.date(), null);
            draft.features = features;
            draft.missing = Objects.requireNonNullElse(missing, List.of());
            draft.dates = dates;
            draft.decimal = decimal;
          });
    }
  }

  public CovariateSettings {
    requireFile("known", known);
    requireFile("past", past);
  }

  private static void requireFile(String key, @Nullable Path file) {
    Require.that(
        !Path.of("-").equals(file), key, "standard input is kept for the readings", "Name a file");
  }

  public @Nullable Path file(Side side) {
    return side == Side.KNOWN ? known : past;
  }

  public Options options(Side side) {
    return side == Side.KNOWN ? knownOptions : pastOptions;
  }
}
