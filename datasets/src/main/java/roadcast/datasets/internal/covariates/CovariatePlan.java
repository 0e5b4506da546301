package roadcast.datasets.internal.covariates;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.settings.HolidaySource;

/**
 * What a run keeps of its covariates, so that it forecasts without their files. A null stands for
 * what it does not read.
 *
 * @param region that of its holidays
 * @param dates the holidays of a file, as ISO writes them
 */
public record CovariatePlan(
    @Nullable String region,
    @Nullable List<String> dates,
    @Nullable CovariateSchema known,
    @Nullable CovariateSchema past) {
  public static final CovariatePlan NONE = new CovariatePlan(null, null, null, null);

  public CovariatePlan {
    dates = dates == null ? null : List.copyOf(dates);
  }

  /** Holidays alone. */
  static CovariatePlan of(@Nullable HolidaySource holidays, CovariateFrame frame, ReadNotes notes) {
    if (holidays instanceof HolidaySource.Listed listed) {
      List<String> dates =
          HolidayList.read(listed.file(), frame, notes).stream().map(LocalDate::toString).toList();
      return new CovariatePlan(null, dates, null, null);
    }
    return holidays instanceof HolidaySource.Region region
        ? new CovariatePlan(region.code(), null, null, null)
        : NONE;
  }

  CovariatePlan with(@Nullable CovariateSchema otherKnown, @Nullable CovariateSchema otherPast) {
    return new CovariatePlan(region, dates, otherKnown, otherPast);
  }

  public @Nullable CovariateSchema schema(Side side) {
    return side == Side.KNOWN ? known : past;
  }

  public boolean hasHolidays() {
    return region != null || dates != null;
  }

  @Nullable Predicate<LocalDate> holidays() {
    if (dates != null) {
      Set<LocalDate> days =
          dates.stream().map(LocalDate::parse).collect(Collectors.toUnmodifiableSet());
      return days::contains;
    }
    try {
      return region == null ? null : new RegionalHolidays(region);
    } catch (NoClassDefFoundError e) {
      throw new BadInputException(
          CovariateSettings.HOLIDAYS,
          "this installation, like the GPU kit, lacks the calendars of regions such as " + region,
          "Give a file of dates, with " + CovariateSettings.HOLIDAYS + "=FILE",
          e);
    }
  }

  /** As a model is shown them, from each table's values on a grid. */
  public Covariates covariates(Function<Side, Readings> values) {
    return covariates(holidays(), values);
  }

  Covariates covariates(@Nullable Predicate<LocalDate> holidays, Function<Side, Readings> values) {
    return new Covariates(holidays, split(Side.KNOWN, values), split(Side.PAST, values));
  }

  private List<Covariate> split(Side side, Function<Side, Readings> values) {
    CovariateSchema schema = schema(side);
    if (schema == null) {
      return List.of();
    }
    Readings all = values.apply(side);
    return IntStream.range(0, schema.inputs().size())
        .mapToObj(i -> new Covariate(schema.inputs().get(i).name(), schema.perNode(), all, i))
        .toList();
  }
}
