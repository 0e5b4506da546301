package roadcast.training.internal.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.CovariateFeed;
import roadcast.datasets.internal.covariates.CovariateFiles;
import roadcast.datasets.internal.covariates.CovariateFrame;
import roadcast.datasets.internal.covariates.CovariateGaps;
import roadcast.datasets.internal.covariates.CovariateGrid;
import roadcast.datasets.internal.covariates.CovariatePlan;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.training.Listener;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** The covariates of a stored run, from its own files or from those that some overrides name. */
public final class NewCovariates {
  private final FitPlan fit;
  private final CovariatePlan plan;
  private final List<String> overridden;
  private final Settings settings;
  private final CovariateFiles files;
  private final CovariateFeed feed;
  private final Listener listener;

  /** The run's own tables that are no longer there. */
  private final List<Side> lost = new ArrayList<>();

  /** Reads the files. Of the overrides, it takes the covariates and how times are read. */
  public NewCovariates(
      FitPlan fit,
      CovariatePlan plan,
      SettingsTree trained,
      SettingsTree overrides,
      Listener listener) {
    this.fit = fit;
    this.plan = plan;
    this.listener = listener;
    overridden = overrides.keys();
    // The run knows its holidays.
    SettingsTree written = trained.without(CovariateSettings.HOLIDAYS);
    CovariateSettings own = Settings.of(written).covariates();
    for (Side side : Side.values()) {
      Path file = own.file(side);
      if (plan.schema(side) != null && file != null && !isGiven(side) && !InputPaths.exist(file)) {
        lost.add(side);
        written = written.without(side.key());
      }
    }
    settings = Settings.of(written.with(overrides));
    warnOfUnread(CovariateSettings.HOLIDAYS, plan.hasHolidays());
    Stream.of(Side.values()).forEach(side -> warnOfUnread(side.key(), plan.schema(side) != null));
    if (plan.hasHolidays()
        && overridden.contains(CovariateSettings.HOLIDAYS)
        && settings.covariates().holidays() == null) {
      listener.warning(
          CovariateSettings.HOLIDAYS
              + "=null has no effect, since the run was trained with holidays.");
    }
    ReadNotes notes = new ReadNotes();
    SourceSettings source =
        SourceSettings.of(settings.data()).over(fit.source().settings(), fit.features());
    CovariateFrame frame = new CovariateFrame(fit.nodes(), fit.allNodes(), source);
    files = CovariateFiles.forRun(plan, settings.covariates(), frame, notes);
    feed = new CovariateFeed(files, settings.covariates(), frame);
    notes.warnings().forEach(listener::warning);
  }

  private NewCovariates(NewCovariates base, CovariateFeed feed, Listener listener) {
    fit = base.fit;
    plan = base.plan;
    overridden = base.overridden;
    settings = base.settings;
    files = feed.files();
    this.feed = feed;
    this.listener = listener;
    base.lost.stream()
        .filter(side -> feed.sent().stream().noneMatch(sent -> sent.side() == side))
        .forEach(lost::add);
  }

  /** Its tables, to which a service can add rows. */
  public CovariateFeed feed() {
    return feed;
  }

  /** With what was made of its {@link #feed}, and another listener. */
  public NewCovariates with(CovariateFeed other, Listener otherListener) {
    return new NewCovariates(this, other, otherListener);
  }

  /** Whether a key is one of the covariates, and so none for {@link NewData}. */
  public static boolean isOwn(String key) {
    return key.equals(CovariateSettings.SECTION) || key.startsWith(CovariateSettings.SECTION + ".");
  }

  /** A run's settings under the covariates of some overrides, which are no readings either. */
  public static SettingsTree under(SettingsTree trained, SettingsTree overrides) {
    return trained.with(
        overrides.without(
            overrides.keys().stream().filter(key -> !isOwn(key)).toArray(String[]::new)));
  }

  private boolean isGiven(Side side) {
    return overridden.contains(side.key());
  }

  private void warnOfUnread(String key, boolean read) {
    if (!read) {
      overridden.stream()
          .filter(given -> given.startsWith(key))
          .findFirst()
          .ifPresent(
              given ->
                  listener.warning(
                      given + " has no effect, since the run's model does not read " + key + "."));
    }
  }

  /** The files that are read. */
  public List<Path> files() {
    return ResolvedSettings.files(settings);
  }

  /** For one forecast, which reads some steps before its origin. It says what they lack. */
  public Covariates atOrigin(Timeline timeline, int origin, int back) {
    int before = back + timeline.slotsPerDay();
    Timeline own = timeline.from((long) origin - before);
    CovariateGrid grid = files.on(own, before + settings.horizon());
    ReadNotes notes = new ReadNotes();
    CovariateGaps gaps = new CovariateGaps(files, grid, own, notes);
    for (Side side : lost) {
      notes.warn(
          side.key(),
          "the run's own file is no longer there, so the forecast goes without it",
          "Give one with " + side.key() + "=FILE");
    }
    gaps.atOrigin(before, settings.horizon());
    if (plan.known() != null) {
      gaps.ofEventsBefore(Side.KNOWN, before);
    }
    notes.warnings().forEach(listener::warning);
    return grid.covariates();
  }

  /**
   * For scoring some readings.
   *
   * @param own whether they are the run's own, whose scores should then be the run's too
   */
  public Covariates forScoring(Readings readings, boolean own, int from, int to) {
    return on(readings, own, from, to).covariates();
  }

  /** The same with their tables' values, as a fit needs them. */
  public CovariateGrid on(Readings readings, boolean own, int from, int to) {
    if (!lost.isEmpty()) {
      Side side = lost.get(0);
      throw new BadInputException(
          side.key(),
          "the run's file is no longer there",
          "Say where it is now, with "
              + side.key()
              + "=FILE, or go without it, with "
              + side.key()
              + "=null");
    }
    CovariateGrid grid = files.on(readings.timeline(), readings.steps());
    ReadNotes notes = new ReadNotes();
    new CovariateGaps(files, grid, readings.timeline(), notes).inPeriod(from, to);
    if (own && overridden.stream().noneMatch(NewCovariates::isOwn)) {
      grid.identity()
          .forEach(
              (key, content) -> {
                if (!content.equals(fit.settings().get(key))) {
                  notes.warn(
                      key,
                      "its content has changed since the run was trained",
                      "Restore it to get the run's own scores");
                }
              });
    }
    notes.warnings().forEach(listener::warning);
    return grid;
  }
}
