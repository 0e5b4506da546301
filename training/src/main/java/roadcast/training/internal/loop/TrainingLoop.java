package roadcast.training.internal.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.ensemble.MemberTrainers;
import roadcast.models.internal.warm.FineTuner;
import roadcast.training.Listener;
import roadcast.training.Listener.Epoch;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.ProgressEvent;

/** Trains one part epoch by epoch, from its last checkpoint, and keeps the best on validation. */
public final class TrainingLoop implements MemberTrainers, FineTuner {
  private static final long REPORT_NANOS = 100_000_000;
  private static final String REMEDY = "Lower training.learning_rate, or set training.clip";

  private final TrainingSettings settings;
  private final int part;
  private final long seed;
  private final Checkpoint.Store checkpoints;
  private final Listener listener;
  private final List<Epoch> epochs = new ArrayList<>();
  private final List<TrainingLoop> members = new ArrayList<>();
  private int stages;
  private double earlierSeconds;
  private int pauseAfter = Integer.MAX_VALUE;
  private boolean paused;
  private boolean warm;

  public TrainingLoop(
      TrainingSettings settings,
      int part,
      long seed,
      Checkpoint.Store checkpoints,
      Listener listener) {
    this.settings = settings;
    this.part = part;
    this.seed = seed;
    this.checkpoints = checkpoints;
    this.listener = listener;
  }

  @Override
  public TrainingSettings settings() {
    return settings;
  }

  @Override
  public Trainer forMember(String name, TrainingSettings own) {
    Checkpoint.Store store = checkpoints.stage(++stages, name);
    TrainingLoop member =
        new TrainingLoop(own, part, Seeds.derive(seed, 0, stages), store, listener);
    members.add(member);
    return member;
  }

  /** Stops after this epoch, on the schedule of all of them, so that a later attempt can go on. */
  public void pauseAfter(int epoch) {
    pauseAfter = epoch;
  }

  /** Whether it stopped for the pause, with epochs still to train. */
  public boolean paused() {
    return paused;
  }

  /** Whether a network of this fit went on from trained parameters. */
  public boolean warm() {
    return warm || members.stream().anyMatch(TrainingLoop::warm);
  }

  /** The finished epochs, those of earlier attempts included. */
  public List<Epoch> epochs() {
    return List.copyOf(epochs);
  }

  /** The time that earlier attempts spent on the epochs that this one took over. */
  public double earlierSeconds() {
    return earlierSeconds + members.stream().mapToDouble(TrainingLoop::earlierSeconds).sum();
  }

  /**
   * One network's training.
   *
   * @param pretraining its name; null for the network itself
   */
  private record Stage(
      Trainable network,
      Optimizer optimizer,
      int epochs,
      long seed,
      @Nullable String pretraining) {}

  @Override
  public void pretrain(String name, Trainable network, int length) {
    Checkpoint.Store store = checkpoints.stage(++stages, "pretraining " + name);
    Stage stage =
        new Stage(
            network,
            new Optimizer(network, settings, length, 1),
            length,
            Seeds.derive(seed, 0, stages),
            name);
    List<Epoch> done = new ArrayList<>();
    resume(store, network, done);
    while (done.size() < length) {
      done.add(
          runEpoch(stage, done.size() + 1)
              .orElseThrow(
                  () ->
                      RefusalKind.DIVERGED.refusal(
                          "training.learning_rate",
                          "the loss diverged in pretraining " + name,
                          REMEDY)));
      store.save(new Checkpoint(done, network.parameters(), network.moments(), new float[0]));
    }
    listener.note(
        String.format(
            Locale.ROOT,
            "Pretrained %s for %s, to a mean squared error of %.3f on scaled values.",
            name,
            Words.count(length, "epoch"),
            done.get(length - 1).loss()));
  }

  /** Goes back to the last checkpoint, if there is one, and returns its best parameters. */
  private Optional<float[]> resume(Checkpoint.Store store, Trainable network, List<Epoch> done) {
    Optional<Checkpoint> latest = store.latest();
    latest.ifPresent(checkpoint -> done.addAll(checkpoint.epochs()));
    earlierSeconds += done.stream().mapToDouble(Epoch::seconds).sum();
    return latest.map(checkpoint -> checkpoint.restore(network));
  }

  @Override
  public void train(Trainable network) {
    train(network, new Optimizer(network, settings));
  }

  @Override
  public void fineTune(Trainable network, double pace) {
    warm = true;
    float[] given = network.parameters();
    double before = network.validationError().orElse(Double.NaN);
    train(network, new Optimizer(network, settings, settings.epochs(), pace));
    if (before < epochs.get(bestEpoch(epochs) - 1).validationMae()) {
      network.setParameters(given);
      listener.note("No epoch lowered the validation error, so the earlier weights are kept.");
    }
  }

  private void train(Trainable network, Optimizer optimizer) {
    Stage stage = new Stage(network, optimizer, settings.epochs(), seed, null);
    if (stage.optimizer().batch() < settings.batch()) {
      listener.note(
          "There is little data, so a batch has "
              + stage.optimizer().batch()
              + " examples (training.min_batches).");
    }
    float[] best = resume(checkpoints, network, epochs).orElseGet(network::parameters);
    while (epochs.size() < settings.epochs()) {
      if (outOfPatience(settings, epochs)) {
        listener.note(
            "Stopped early after epoch "
                + epochs.size()
                + "; epoch "
                + bestEpoch(epochs)
                + " was the best.");
        break;
      }
      if (epochs.size() >= pauseAfter) {
        paused = true;
        break;
      }
      Optional<Epoch> epoch = runEpoch(stage, epochs.size() + 1);
      if (epoch.isEmpty()) {
        reportDivergence();
        break;
      }
      epochs.add(epoch.get());
      float[] parameters = network.parameters();
      if (bestEpoch(epochs) == epochs.size()) {
        best = parameters;
      }
      checkpoints.save(new Checkpoint(epochs, parameters, network.moments(), best));
      listener.epoch(epoch.get());
    }
    if (Double.isNaN(epochs.get(0).validationMae())) {
      listener.warning(
          "No target is observed in the validation period, so the last epoch is kept.");
    }
    network.setParameters(best);
  }

  /** Empty if the network diverged. */
  private Optional<Epoch> runEpoch(Stage stage, int epoch) {
    Trainable network = stage.network();
    Optimizer optimizer = stage.optimizer();
    long start = System.nanoTime();
    long reported = start - REPORT_NANOS;
    SplittableRandom random = new SplittableRandom(Seeds.derive(stage.seed(), epoch));
    int count = network.examples();
    IntUnaryOperator order = EpochOrder.of(count, random);
    int batches = optimizer.stepsPerEpoch();
    long firstStep = (epoch - 1L) * batches;
    int size = optimizer.batch();
    IntFunction<int[]> examples =
        batch ->
            IntStream.range(batch * size, (int) Math.min(count, (batch + 1L) * size))
                .map(order)
                .toArray();
    optimizer.announce(firstStep, batches, examples, random);
    double total = 0;
    for (int batch = 0; batch < batches; batch++) {
      Interruption.check();
      int[] numbers = examples.apply(batch);
      int to = batch * size + numbers.length;
      double loss = optimizer.take(firstStep + batch, numbers, random);
      if (!Double.isFinite(loss)) {
        return Optional.empty();
      }
      total += loss * numbers.length;
      long now = System.nanoTime();
      if (now - reported >= REPORT_NANOS) {
        reported = now;
        double speed = to * 1e9 / (now - start);
        listener.step(
            new Listener.Step(
                part,
                epoch,
                stage.epochs(),
                batch + 1,
                batches,
                total / to,
                speed,
                stage.pretraining()));
      }
    }
    OptionalDouble error = network.validationError();
    if (!Double.isFinite(error.orElse(0))) {
      return Optional.empty();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    double rate = optimizer.rate(firstStep + batches - 1);
    return Optional.of(
        new Epoch(part, epoch, total / count, error.orElse(Double.NaN), rate, seconds));
  }

  /** Whether a training that has ended after these epochs, and not for a pause, has diverged. */
  public static boolean diverged(TrainingSettings settings, List<Epoch> epochs) {
    return !epochs.isEmpty()
        && epochs.size() < settings.epochs()
        && !outOfPatience(settings, epochs);
  }

  private static boolean outOfPatience(TrainingSettings settings, List<Epoch> epochs) {
    return settings.patience() > 0 && epochs.size() - bestEpoch(epochs) >= settings.patience();
  }

  /** The first with the least error, or the last if there are no errors; 0 before any. */
  private static int bestEpoch(List<Epoch> epochs) {
    return epochs.stream()
        .reduce((best, next) -> best.validationMae() <= next.validationMae() ? best : next)
        .map(Epoch::epoch)
        .orElse(0);
  }

  private void reportDivergence() {
    if (epochs.isEmpty()) {
      throw RefusalKind.DIVERGED.refusal(
          "training.learning_rate",
          "the loss diverged in the first epoch, so there is no model to keep",
          REMEDY);
    }
    String message =
        "The loss diverged in epoch "
            + (epochs.size() + 1)
            + ", so training stopped; epoch "
            + bestEpoch(epochs)
            + ", the best, is kept. "
            + REMEDY
            + ".";
    new ProgressEvent.Warning(message, true).tell(listener);
  }
}
