package roadcast.training.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.covariates.CovariatePlan;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Words;
import roadcast.models.ModelState;
import roadcast.models.Partition;
import roadcast.models.internal.partition.PartitionFile;
import roadcast.models.internal.warm.WarmStart;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * One fit within a run: the results of its stages, each published by an atomic rename.
 *
 * <p>Only {@link #work()} is scratch. Everything else is fixed once the run's manifest names it.
 */
public record FitFolder(Path path) {
  static final String PLAN = "plan.json";
  static final String LAYOUT = "layout.bin";

  /** Only a fit that reads covariates has it. */
  static final String COVARIATES = "covariates.json";

  /** The first release did not write it. */
  static final String SERVICE = "service.bin";

  static final String CONFIG = "config.yaml";
  static final String METRICS = "metrics.json";
  static final String PROVENANCE = "provenance.json";
  static final String PARTITION = "partition.csv";
  static final String EPOCHS = "epochs.csv";

  /** The files that a run also shows at its top level. */
  static final List<String> SHOWN = List.of(CONFIG, METRICS, PROVENANCE, PARTITION, EPOCHS);

  /** Only an update has it. */
  static final String LINEAGE = "update.json";

  private static final String PARTITION_REMARKS = "partition.json";

  private static final String PAUSE = "pause.json";

  static String modelName(int part) {
    return "parts/" + part + ".model";
  }

  static String intervalsName(int target) {
    return target == 0 ? "intervals.bin" : "intervals-" + target + ".bin";
  }

  static String reportName(int part) {
    return "parts/" + part + ".json";
  }

  /** The files of a complete fit. */
  static List<String> files(FitLayout layout) {
    List<String> names = new ArrayList<>(List.of(PLAN, LAYOUT, PARTITION_REMARKS));
    IntStream.range(0, layout.targetCount()).mapToObj(FitFolder::intervalsName).forEach(names::add);
    names.addAll(SHOWN);
    for (int part = 0; part < layout.parts().size(); part++) {
      names.addAll(List.of(modelName(part), reportName(part)));
    }
    return names;
  }

  public FitPlan plan() {
    return FitPlan.read(path.resolve(PLAN));
  }

  public Settings settings() {
    return Settings.of(SettingsTree.read(path.resolve(CONFIG)));
  }

  public void writeSettings(Settings settings) {
    AtomicFiles.writeText(path.resolve(CONFIG), out -> out.write(ResolvedSettings.yaml(settings)));
  }

  public void writeCovariates(CovariatePlan plan) {
    if (!plan.equals(CovariatePlan.NONE)) {
      JsonFile.write(path.resolve(COVARIATES), plan);
    }
  }

  /** The covariates as jobs see them, up to the end of validation. */
  public Covariates jobCovariates() {
    Path file = path.resolve(COVARIATES);
    return Files.exists(file)
        ? JsonFile.read(file, CovariatePlan.class)
            .covariates(side -> ArrowStore.read(jobData(side)).readings())
        : Covariates.NONE;
  }

  public boolean hasLayout() {
    return Stream.of(LAYOUT, PARTITION, PARTITION_REMARKS)
        .map(path::resolve)
        .allMatch(Files::exists);
  }

  public FitLayout layout(FitPlan plan) {
    return FitLayout.of(StateFile.read(path.resolve(LAYOUT)), plan);
  }

  /** What the partitioner said. */
  public Remarks partitionRemarks() {
    return JsonFile.read(path.resolve(PARTITION_REMARKS), Remarks.class);
  }

  /** Starts the parts afresh: any that are there were fitted under a layout that is lost. */
  public void writeLayout(
      FitLayout layout, Partition partition, List<String> nodes, Remarks remarks) {
    Stream.of(path.resolve(LAYOUT), path.resolve("parts"), work()).forEach(Folders::delete);
    JsonFile.write(path.resolve(PARTITION_REMARKS), remarks);
    AtomicFiles.writeText(
        path.resolve(PARTITION), out -> PartitionFile.write(partition, nodes, out));
    StateFile.write(path.resolve(LAYOUT), layout.toState());
  }

  /** Takes the jobs' data from another fit, and its layout unless this one has its own. */
  public void borrowFrom(FitFolder other) {
    if (!hasLayout()) {
      Stream.of(PARTITION_REMARKS, PARTITION, LAYOUT)
          .forEach(name -> Folders.share(other.path.resolve(name), path.resolve(name)));
    }
    Folders.share(other.jobData(), jobData());
    Stream.of(Side.values())
        .filter(side -> Files.exists(other.jobData(side)))
        .forEach(side -> Folders.share(other.jobData(side), jobData(side)));
  }

  public boolean hasPart(int part) {
    return Files.exists(reportFile(part));
  }

  /** Whether a part is there and intact. One that is damaged is given up, with a warning. */
  public boolean holdsPart(int part, Listener listener) {
    if (!hasPart(part)) {
      return false;
    }
    try {
      model(part);
      report(part);
      return true;
    } catch (BadInputException e) {
      Interruption.check();
      listener.warning(DamagedFile.warning(e, "subgraph " + part + " is fitted again"));
      Folders.delete(reportFile(part));
      return false;
    }
  }

  public ModelState model(int part) {
    return StateFile.read(path.resolve(modelName(part)));
  }

  public PartReport report(int part) {
    return JsonFile.read(reportFile(part), PartReport.class);
  }

  public void writePart(int part, ModelState model, PartReport report) {
    StateFile.write(path.resolve(modelName(part)), model);
    JsonFile.write(reportFile(part), report);
  }

  private Path reportFile(int part) {
    return path.resolve(reportName(part));
  }

  public void writeIntervals(int target, Intervals intervals) {
    StateFile.write(path.resolve(intervalsName(target)), intervals.toState());
  }

  public void writeServiceFacts(ServiceFacts facts) {
    StateFile.write(path.resolve(SERVICE), facts.toState());
  }

  public void writeResults(Metrics metrics, Provenance provenance, List<PartReport> reports) {
    JsonFile.write(path.resolve(METRICS), metrics);
    JsonFile.write(path.resolve(PROVENANCE), provenance);
    AtomicFiles.writeText(
        path.resolve(EPOCHS),
        out -> {
          out.write("part,epoch,loss,validation_mae,learning_rate,seconds\n");
          for (Listener.Epoch epoch :
              reports.stream().flatMap(report -> report.epochs().stream()).toList()) {
            out.write(
                CsvFields.row(
                    epoch.part(),
                    epoch.epoch(),
                    (float) epoch.loss(),
                    (float) epoch.validationMae(),
                    (float) epoch.learningRate(),
                    (float) epoch.seconds()));
          }
        });
  }

  /** An update's readings, which no file of the user's holds as a whole. */
  public Path readings() {
    return path.resolve("readings.arrow");
  }

  public Metrics metrics() {
    return JsonFile.read(path.resolve(METRICS), Metrics.class);
  }

  public void writeLineage(Lineage lineage) {
    JsonFile.write(path.resolve(LINEAGE), lineage);
  }

  /** What a part of an update goes on from; empty in any other fit. */
  public Optional<WarmStart> warmStart(int part) {
    return Optional.of(start(part, "nodes"))
        .filter(Files::exists)
        .map(nodes -> WarmStart.of(StateFile.read(start(part, "model")), StateFile.read(nodes)));
  }

  public void writeWarmStart(int part, WarmStart start) {
    StateFile.write(start(part, "model"), start.model());
    StateFile.write(start(part, "nodes"), start.relation());
  }

  private Path start(int part, String kind) {
    return work().resolve("start-" + part + "-" + kind + ".bin");
  }

  /** Checkpoints, logs and the jobs' data. It is removed when the fit is complete. */
  Path work() {
    return path.resolve("work");
  }

  public void discardWork() {
    Folders.delete(work());
  }

  /** The training and validation steps, with the graph: all the readings that jobs can see. */
  public Path jobData() {
    return work().resolve("data.arrow");
  }

  /** The values of a table of covariates at the same steps. */
  public Path jobData(Side side) {
    return work().resolve(Words.of(side) + ".arrow");
  }

  public void discardJobData() {
    Folders.delete(jobData());
    Stream.of(Side.values()).map(this::jobData).forEach(Folders::delete);
  }

  public Path log(int part) {
    return work().resolve("part-" + part + ".log");
  }

  public Checkpoints checkpoints(int part, Listener listener) {
    return new Checkpoints(work().resolve("part-" + part), part, listener);
  }

  /** The epoch after which its jobs pause. It is no part of the plan or of any schedule. */
  public OptionalInt pause() {
    Path file = work().resolve(PAUSE);
    return Files.exists(file)
        ? OptionalInt.of(JsonFile.read(file, Integer.class))
        : OptionalInt.empty();
  }

  public void setPause(OptionalInt epoch) {
    Path file = work().resolve(PAUSE);
    epoch.ifPresentOrElse(after -> JsonFile.write(file, after), () -> Folders.delete(file));
  }

  /** Where a job that paused after this epoch leaves its part, as it stood at its best epoch. */
  public FitFolder pausedAt(int epoch) {
    return new FitFolder(work().resolve("paused-" + epoch));
  }

  public Stopwatch stopwatch(Listener listener) {
    return new Stopwatch(work().resolve("seconds.json"), listener);
  }
}
