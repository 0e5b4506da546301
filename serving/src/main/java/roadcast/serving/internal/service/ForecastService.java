package roadcast.serving.internal.service;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.CovariateFeed;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.serving.internal.feed.TimeGuard;
import roadcast.serving.internal.monitor.Alert;
import roadcast.serving.internal.monitor.AlertBook;
import roadcast.serving.internal.monitor.Monitor;
import roadcast.serving.internal.state.StateFolder;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.RemarkRecorder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.OriginForecast;

/**
 * A run in service. Whatever changes it takes turns; reading a forecast that is already made, or
 * the status, waits for nothing.
 */
public final class ForecastService implements AutoCloseable {
  /** The most bytes of covariates that are in use at a time. */
  private static final long MOST_COVARIATES = 64 << 20;

  private final ServeOptions options;
  private final Clock clock;
  private final Listener listener;
  private final AlertBook alerts;
  private final @Nullable StateFolder state;
  private volatile ServedRun run;
  private volatile ServiceStatus status;

  /** Null until it is asked for, after each change. */
  private volatile @Nullable CurrentForecast current;

  private ReadingHistory history;
  private Instant advanced;
  private CovariateFeed covariates;
  private Monitor monitor;

  /** Loads the run and the state. The consumer hears of each alert as it opens. */
  public ForecastService(
      ServeOptions options, Clock clock, Listener listener, Consumer<Alert> opening) {
    this.options = options;
    this.clock = clock;
    this.listener = listener;
    alerts = new AlertBook(opening);
    run = new ServedRun(options, StoredRun.open(options.run()), listener);
    StateFolder folder = null;
    try {
      folder = options.state() == null ? null : new StateFolder(options.state());
      StateFolder.Stored stored =
          folder == null
              ? new StateFolder.Stored(new ReadingHistory(run.layout()), clock.instant())
              : folder.load(run.layout(), clock.instant());
      history = stored.history();
      advanced = stored.advanced();
      covariates = resent(run, folder == null ? List.of() : folder.covariates(), history);
      monitor = new Monitor(run.norms(), alerts);
      if (folder != null) {
        monitor.ledger().restore(folder.accuracy(), run.description().digest());
      }
    } catch (RuntimeException e) {
      run.close();
      Optional.ofNullable(folder).ifPresent(StateFolder::close);
      throw e;
    }
    state = folder;
    publish();
    changed(Integer.MAX_VALUE);
  }

  /** The version of the run that is in service. */
  public ServedRun run() {
    return run;
  }

  public ServiceStatus status() {
    return status;
  }

  /** Whether the readings are from over two days ago, by the clock. */
  public boolean isBehind() {
    LocalDateTime latest = status.latest();
    return latest != null
        && latest
            .plusDays(2)
            .plusSeconds(run.description().intervalSeconds())
            .isBefore(run.localTime(clock.instant()));
  }

  /** How long no reading has moved the history on. */
  public Duration idle() {
    Duration idle = Duration.between(status.advanced(), clock.instant());
    return idle.isNegative() ? Duration.ZERO : idle;
  }

  /** Alerts are found step by step, so a feed that has stopped needs a look at the clock. */
  public void checkFeed() {
    if (!Objects.equals(feedProblem(), status.message(Alert.Kind.FEED))) {
      synchronized (this) {
        // A step may have come while this waited.
        report(Alert.Kind.FEED, feedProblem());
      }
    }
  }

  private @Nullable String feedProblem() {
    return isStale()
        ? "The feed has stopped: no step has come since " + status.latest() + "."
        : null;
  }

  /** Whether two further steps should have come by now. */
  public boolean isStale() {
    LocalDateTime latest = status.latest();
    Timeline grid = run.layout().grid();
    return latest != null
        && idle().compareTo(Duration.between(latest, grid.time(grid.floor(latest) + 2))) > 0;
  }

  /** Keeps readings before a time out of the recent accuracy. */
  synchronized void scoreFrom(LocalDateTime time) {
    monitor.ledger().scoreFrom(time);
  }

  /** Keeps all of some readings, or refuses them all. */
  public synchronized Receipt take(FeedRows rows, List<String> warnings) {
    Instant now = clock.instant();
    int[] series = run.guard(now, idle()).admit(history, rows);
    store(folder -> folder.append(rows, now));
    Optional<LocalDateTime> before = history.latestTime();
    long hour = monitor.ledger().hour();
    ReadingHistory.Intake intake = history.add(rows, series);
    advanced = before.equals(history.latestTime()) ? advanced : now;
    changed(intake.accepted());
    tidy(monitor.ledger().hour() != hour);
    return new Receipt(
        intake.accepted(),
        intake.tooLate(),
        intake.atWeekends(),
        intake.unknownNodes(),
        status.latest(),
        warnings);
  }

  /** Keeps a table of covariates, or refuses it. Returns the warnings. */
  public synchronized List<String> take(CovariateFeed.Sent table) {
    ReadNotes notes = new ReadNotes();
    CovariateFeed more = covariates.with(List.of(table), oldestNeeded(history), notes);
    Require.that(
        more.sent().stream().mapToLong(sent -> sent.csv().length).sum() <= MOST_COVARIATES,
        table.name(),
        "the covariates in use would be over the limit of " + (MOST_COVARIATES >> 20) + " MiB",
        "Send only the rows that are new, and none from far ahead");
    store(folder -> folder.writeCovariates(more.sent()));
    covariates = more;
    changed(0);
    return notes.warnings();
  }

  /** Why a table would be refused, if it would. */
  public synchronized Optional<BadInputException> fault(CovariateFeed.Sent table) {
    try {
      covariates.with(List.of(table), oldestNeeded(history), new ReadNotes());
      return Optional.empty();
    } catch (BadInputException refusal) {
      return Optional.of(refusal);
    }
  }

  private static LocalDateTime oldestNeeded(ReadingHistory history) {
    return history.isEmpty()
        ? LocalDate.EPOCH.atStartOfDay()
        : history.grid().time(history.latest() - history.layout().keep()).minusDays(2);
  }

  /** The covariates of a run, with those of some tables that it can read. */
  private CovariateFeed resent(ServedRun to, List<CovariateFeed.Sent> tables, ReadingHistory of) {
    CovariateFeed feed = to.model().covariates().feed();
    List<CovariateFeed.Sent> read =
        tables.stream().filter(table -> feed.sides().contains(table.side())).toList();
    try {
      return feed.with(read, oldestNeeded(of), new ReadNotes());
    } catch (BadInputException e) {
      listener.warning("The covariates that were sent do not suit this run. " + e.getMessage());
      return feed;
    }
  }

  private void store(Consumer<StateFolder> write) {
    if (state != null) {
      try {
        write.accept(state);
        alerts.set(Alert.Kind.STORAGE, status.latest(), null);
      } catch (BadInputException e) {
        report(Alert.Kind.STORAGE, "New readings are refused. " + e.getMessage());
        throw new ServiceFailure(ServiceFailure.Reason.NO_STORAGE, e);
      }
    }
  }

  /** The journal has the readings already, so a failure here loses none. */
  private void tidy(boolean withAccuracy) {
    try {
      if (state != null) {
        state.compact(new StateFolder.Stored(history, advanced));
        if (withAccuracy) {
          state.writeAccuracy(monitor.ledger().toState(run.description().digest()));
        }
      }
    } catch (BadInputException e) {
      listener.warning(e.getMessage() + " No reading is lost.");
    }
  }

  /** Raises an alert about the service itself, and warns of it. Null closes it. */
  synchronized void report(Alert.Kind kind, @Nullable String message) {
    if (Objects.equals(message, status.message(kind))) {
      return;
    }
    if (message != null) {
      listener.warning(message);
    }
    alerts.set(kind, status.latest(), message);
    publish();
  }

  /** Readers go on with the last forecast until the next one is there. */
  private void changed(int arrived) {
    RemarkRecorder heard = new RemarkRecorder(Listener.SILENT);
    CurrentForecast made = null;
    try {
      made =
          monitor
              .follow(history, arrived, origin -> forMonitor(origin, heard))
              .map(last -> new CurrentForecast(last, history, heard.remarks().warnings()))
              .orElse(null);
    } finally {
      current = made;
      publish();
    }
  }

  private void publish() {
    status =
        new ServiceStatus(
            history.latestTime().orElse(null),
            advanced,
            history.size(),
            alerts.open(),
            alerts.closed(),
            monitor.ledger().accuracy());
  }

  /** The listener hears only of the forecast from the history's end. */
  private Optional<OriginForecast> forMonitor(long origin, Listener heard) {
    try {
      Listener own = origin == end(history) ? heard : Listener.SILENT;
      return Optional.of(run.forecast(history, origin, covariates, own));
    } catch (BadInputException none) {
      // Whoever asks for a forecast is told why.
      return Optional.empty();
    }
  }

  private static CurrentForecast forecast(ServedRun by, ReadingHistory from, CovariateFeed with) {
    RemarkRecorder heard = new RemarkRecorder(Listener.SILENT);
    OriginForecast forecast = by.forecast(from, end(from), with, heard);
    return new CurrentForecast(forecast, from, heard.remarks().warnings());
  }

  private static long end(ReadingHistory history) {
    return history.isEmpty() ? 0 : history.latest() + 1;
  }

  /** The forecast from the readings so far. */
  public CurrentForecast forecast() {
    CurrentForecast known = current;
    return known != null ? known : forecastAnew();
  }

  private synchronized CurrentForecast forecastAnew() {
    CurrentForecast known = current;
    try {
      known = known != null ? known : forecast(run, history, covariates);
    } catch (BadInputException e) {
      throw new ServiceFailure(ServiceFailure.Reason.NO_FORECAST, e);
    }
    current = known;
    return known;
  }

  /** The forecast from some readings alone, which are not kept. */
  public synchronized CurrentForecast forecast(FeedRows rows) {
    ReadingHistory own = new ReadingHistory(run.layout().upTo(rows.span(history.grid()) + 2));
    int[] series =
        new TimeGuard(run.description().history(), LocalDateTime.MAX, Duration.ZERO)
            .admit(own, rows);
    List<String> unknown = own.add(rows, series).unknownNodes();
    CurrentForecast forecast = forecast(run, own, covariates);
    return unknown.isEmpty()
        ? forecast
        : forecast.warning("Ignored, as the run does not know them: " + Words.some(unknown) + ".");
  }

  /** Gives a reader the run and its history, which hold still meanwhile. */
  public synchronized <T> T look(BiFunction<ServedRun, ReadingHistory, T> reader) {
    return reader.apply(run, history);
  }

  /** Changes over to another version of the run, unless that fails to load or to forecast. */
  void replace(StoredRun stored) {
    ServedRun next = new ServedRun(options, stored, listener);
    ServedRun unused = next;
    try {
      unused = changeOver(next);
    } finally {
      unused.close();
    }
  }

  private synchronized ServedRun changeOver(ServedRun next) {
    // A model that needs more steps than are kept could otherwise never take over.
    history = history.under(history.layout().holding(next.needs()));
    ReadingHistory carried = history.under(next.layout());
    CovariateFeed resent = resent(next, covariates.sent(), carried);
    boolean forecasting = history.size() >= run.description().history() && !history.isEmpty();
    // This comes first, so that no reader sees the new run with the old one's forecast.
    current = forecasting ? forecast(next, carried, resent) : null;
    ServedRun old = run;
    run = next;
    history = carried;
    covariates = resent;
    monitor = new Monitor(next.norms(), alerts);
    changed(Integer.MAX_VALUE);
    return old;
  }

  @Override
  public synchronized void close() {
    try (state) {
      tidy(true);
    } finally {
      run.close();
    }
  }
}
