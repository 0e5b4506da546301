package roadcast.datasets.internal.covariates;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Words;

/** Warns where covariates lack values that a model will ask for. Steps are those of the grid. */
public record CovariateGaps(
    CovariateFiles files, CovariateGrid grid, Timeline timeline, ReadNotes notes) {
  /** Reports are lost now and then, which is no news. */
  private static final double USUAL_SHARE = 0.02;

  void ofHolidaysInTraining(int steps) {
    if (!grid.plan().hasHolidays()) {
      return;
    }
    LocalDate last = timeline.time(steps - 1L).toLocalDate();
    long count =
        timeline
            .start()
            .toLocalDate()
            .datesUntil(last.plusDays(1))
            .filter(day -> timeline.days().include(day.atStartOfDay()))
            .filter(grid.covariates()::isHoliday)
            .count();
    if (count == 0) {
      notes.warn(
          CovariateSettings.HOLIDAYS,
          "the training period has no holiday, so no model can learn what one does",
          "Give a longer period");
    } else {
      notes.tell(
          CovariateSettings.HOLIDAYS, "the training period has " + Words.count(count, "holiday"));
    }
  }

  /** For the origins and targets from one step up to another. */
  public void inPeriod(int from, int to) {
    ofYears(from, to);
    for (Side side : Side.values()) {
      Map<String, Integer> series = series(side);
      if (series.isEmpty()) {
        continue;
      }
      int listed = Math.max(1, files.table(side).schema().nodes());
      Map<String, int[]> gaps = new LinkedHashMap<>();
      series.forEach(
          (column, input) ->
              gaps.put(
                  column,
                  IntStream.range(from, to)
                      .filter(step -> 2 * present(side, input, step) < listed)
                      .toArray()));
      gaps.values().removeIf(steps -> steps.length <= USUAL_SHARE * (to - from));
      if (!gaps.isEmpty()) {
        int[] worst =
            gaps.values().stream()
                .reduce((one, other) -> one.length >= other.length ? one : other)
                .orElseThrow();
        notes.warn(
            files.table(side).place(),
            String.format(
                Locale.ROOT,
                "there is no value of %s at %s%.0f%% of the steps, the first at %s and the last at %s",
                Words.some(gaps.keySet()),
                gaps.size() > 1 ? "up to " : "",
                100.0 * worst.length / (to - from),
                timeline.time(worst[0]),
                timeline.time(worst[worst.length - 1])),
            "They count as missing; add rows, or let each hold longer with "
                + side.options()
                + ".duration");
      }
    }
  }

  /** For one forecast. */
  public void atOrigin(int origin, int horizon) {
    ofYears(origin, origin + horizon);
    int before = notes.warnings().size();
    warn(
        Side.KNOWN,
        origin,
        origin + horizon,
        "stops short of the horizon",
        "Give rows up to " + timeline.time(origin + horizon - 1L));
    if (notes.warnings().size() == before) {
      warn(
          Side.KNOWN,
          origin - 1,
          origin,
          "does not reach back into the window",
          "Give rows for the window too,");
    }
    warn(Side.PAST, origin - 1, origin, "is stale", "Give newer rows");
  }

  private void warn(Side side, int from, int to, String fault, String remedy) {
    series(side)
        .forEach(
            (column, input) -> {
              CovariateTable table = files.table(side);
              int listed = Math.max(1, table.schema().nodes());
              IntStream.range(from, to)
                  .filter(step -> present(side, input, step) < listed)
                  .findFirst()
                  .ifPresent(
                      step ->
                          notes.warn(
                              table.place(),
                              "the "
                                  + Words.of(side)
                                  + " covariate "
                                  + Words.quote(column)
                                  + " "
                                  + fault
                                  + ": it has no value at "
                                  + timeline.time(step)
                                  + (present(side, input, step) == 0
                                      ? ""
                                      : " for "
                                          + (listed - present(side, input, step))
                                          + " of "
                                          + Words.count(listed, "node"))
                                  + ", and counts as missing",
                              remedy + " with " + side.key() + "=FILE"));
            });
  }

  /** A list of events cannot show where it stops, so only its last row hints at it. */
  public void ofEventsBefore(Side side, int step) {
    CovariateTable table = files.table(side);
    LocalDateTime time = timeline.time(step);
    Readings values = requireNonNull(grid.values().get(side));
    boolean lasting =
        IntStream.range(0, values.features().size())
            .anyMatch(
                input ->
                    IntStream.range(0, values.nodes().size())
                        .anyMatch(node -> values.value(input, node, step) != 0));
    if (table.listsEvents() && !lasting) {
      table
          .lastRow()
          .filter(time::isAfter)
          .ifPresent(
              last ->
                  notes.warn(
                      table.place(),
                      "its last row is of "
                          + last
                          + ", so the forecast takes it that there is no "
                          + Words.some(
                              table.schema().inputs().stream()
                                  .map(CovariateSchema.Input::column)
                                  .distinct()
                                  .toList())
                          + " at "
                          + time,
                      "If the list stops short of the horizon, give a newer one with "
                          + side.key()
                          + "=FILE"));
    }
  }

  /** An input of each column that can have gaps, by the column's name. */
  private Map<String, Integer> series(Side side) {
    Map<String, Integer> first = new LinkedHashMap<>();
    CovariateSchema schema = grid.plan().schema(side);
    if (schema != null && !files.table(side).listsEvents()) {
      IntStream.range(0, schema.inputs().size())
          .forEach(i -> first.putIfAbsent(schema.inputs().get(i).column(), i));
    }
    return first;
  }

  /** The number of nodes at which an input has a value. */
  private long present(Side side, int input, int step) {
    Readings values = requireNonNull(grid.values().get(side));
    return IntStream.range(0, values.nodes().size())
        .filter(node -> !Float.isNaN(values.value(input, node, step)))
        .count();
  }

  /** Every year has a holiday, so a list without one does not reach that far. */
  private void ofYears(int from, int to) {
    List<String> dates = grid.plan().dates();
    if (dates == null) {
      return;
    }
    Set<Integer> listed =
        dates.stream().map(date -> LocalDate.parse(date).getYear()).collect(Collectors.toSet());
    String years =
        IntStream.rangeClosed(timeline.time(from).getYear(), timeline.time(to - 1L).getYear())
            .filter(year -> !listed.contains(year))
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(", "));
    if (!years.isEmpty()) {
      notes.warn(
          CovariateSettings.HOLIDAYS,
          "the list has no date in " + years + ", so no day of that time is a holiday",
          "Give a longer list, or a region");
    }
  }
}
