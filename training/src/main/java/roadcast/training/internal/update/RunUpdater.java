package roadcast.training.internal.update;

import java.nio.file.Path;
import java.util.Optional;
import java.util.SortedMap;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.training.Listener;
import roadcast.training.UpdateSummary;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.jobs.RemarkRecorder;
import roadcast.training.internal.jobs.Resources;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.FitInput;
import roadcast.training.internal.pipeline.OutputGuard;
import roadcast.training.internal.pipeline.Pipeline;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.pipeline.RunTrainer;
import roadcast.training.internal.pipeline.TrainedRun;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Lineage;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;

/** Fits a new run from a stored one and newer readings. It only reads the stored one. */
public final class RunUpdater {
  /** The key of a plan's settings that tells which run it goes on from. */
  private static final String EARLIER = "the updated run";

  private RunUpdater() {}

  /** Returns the complete run, with its data. The command's settings are overrides. */
  public static TrainedRun update(ExperimentSpec command, Path from, Path out) {
    try {
      TrainedRun updated = attempt(command.untracked(), from, out);
      warn(updated.stored(), command.listener());
      return updated;
    } catch (BadInputException e) {
      // An interrupt closes the file in use, which then seems to be at fault.
      Interruption.check();
      throw e;
    }
  }

  private static TrainedRun attempt(ExperimentSpec command, Path from, Path out) {
    StoredRun earlier = StoredRun.open(from);
    OutputGuard.requireOutside(out, from);
    Listener listener = command.listener();
    RemarkRecorder heard = new RemarkRecorder(listener);
    Settings stated = UpdateData.settings(earlier, command.written(), listener);
    Placement placement = command.request().place(stated);
    UpdateData data = UpdateData.read(earlier, stated, command, out, heard);
    describe(data.prepared(), heard);

    SortedMap<String, String> identity = data.prepared().identity();
    identity.put(EARLIER, "one with digest " + earlier.digest().substring(0, 16));
    FitPlan plan = data.prepared().plan().withSettings(identity);
    try (RunFolder run = RunFolder.lock(out)) {
      Optional<FitFolder> pending = run.open(plan, command.overwrite());
      if (pending.isEmpty()) {
        listener.note("This update is already complete.");
        return new TrainedRun(run.stored(), data.prepared(), TrainedRun.onCpu(run.stored()));
      }
      FitFolder fit = pending.get();
      try {
        FitInput input = FitInput.of(data.storeIn(fit), plan, heard.remarks());
        new UpdateLayout(earlier, data).write(fit);
        Resources resources =
            RunTrainer.complete(new Pipeline(input, fit), command.request(), placement, listener);
        Roster roster = data.roster();
        UpdateSummary summary =
            new UpdateComparison(earlier, input, fit, roster, resources.scoring())
                .summary(command.written());
        fit.writeLineage(new Lineage(roster.silent(), roster.chosen(), summary));
        run.commit(fit);
        return new TrainedRun(run.stored(), input.data(), resources.scoring());
      } catch (BadInputException e) {
        run.abandonIfEmpty(fit);
        throw e;
      }
    }
  }

  private static void describe(PreparedData data, Listener listener) {
    Timeline timeline = data.dataset().readings().timeline();
    Split split = data.split();
    listener.note(
        "The update trains up to "
            + timeline.time(split.trainingEnd() - 1L)
            + ", and calibrates its intervals on the "
            + TimeSpan.of(split.validationEnd() - split.trainingEnd(), timeline)
            + " after that.");
    Settings.Model model = data.settings().model();
    if (DefinedNetwork.of(model.spec()).isEmpty() && !(model.spec() instanceof Ensemble)) {
      listener.note(model.type() + " cannot start warm, so it is fitted anew.");
    }
  }

  private static void warn(StoredRun run, Listener listener) {
    UpdateSummary.Errors ranked = run.lineage().orElseThrow().summary().targets().get(0);
    if (ranked.after().all().mae() > ranked.before().all().mae()) {
      listener.warning(
          "On the latest steps, the update has a larger MAE than the run that it goes on from. Compare the two on more readings with evaluate, before it replaces that run.");
    }
    if (!run.intervals().reaches(CoverageSums.LEVEL)) {
      listener.warning(
          "The update's validation period is too short to calibrate 90% intervals. Give more new readings.");
    }
  }
}
