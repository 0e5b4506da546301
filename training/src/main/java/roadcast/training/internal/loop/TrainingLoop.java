package roadcast.training.internal.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Seeds;
import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.training.Listener;
import roadcast.training.Listener.Epoch;
import roadcast.training.internal.Interruption;

/** Trains one part epoch by epoch, from its last checkpoint, and keeps the best on validation. */
public final class TrainingLoop implements Trainer {
  private static final long REPORT_NANOS = 100_000_000;

  private final TrainingSettings settings;
  private final int part;
  private final long seed;
  private final Checkpoint.Store checkpoints;
  private final Listener listener;
  private final List<Epoch> epochs = new ArrayList<>();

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

  /** The finished epochs, those of earlier attempts included. */
  public List<Epoch> epochs() {
    return List.copyOf(epochs);
  }

  @Override
  public void train(Trainable network) {
    Descent descent = new Descent(network, settings);
    Optional<Checkpoint> resumed = checkpoints.latest();
    resumed.ifPresent(checkpoint -> epochs.addAll(checkpoint.epochs()));
    float[] best =
        resumed.map(checkpoint -> checkpoint.restore(network)).orElseGet(network::parameters);
    while (epochs.size() < settings.epochs()) {
      if (settings.patience() > 0 && epochs.size() - bestEpoch() >= settings.patience()) {
        listener.note(
            "Stopped early after epoch "
                + epochs.size()
                + "; epoch "
                + bestEpoch()
                + " was the best.");
        break;
      }
      Optional<Epoch> epoch = runEpoch(network, descent, epochs.size() + 1);
      if (epoch.isEmpty()) {
        reportDivergence();
        break;
      }
      epochs.add(epoch.get());
      float[] parameters = network.parameters();
      if (bestEpoch() == epochs.size()) {
        best = parameters;
      }
      checkpoints.save(new Checkpoint(epochs, parameters, network.moments(), best));
      listener.epoch(epoch.get());
    }
    if (Double.isNaN(epochs.get(0).validationMae())) {
      listener.warning("No target is observed in the validation part, so the last epoch is kept.");
    }
    network.setParameters(best);
  }

  /** Empty if the network diverged. */
  private Optional<Epoch> runEpoch(Trainable network, Descent descent, int epoch) {
    long start = System.nanoTime();
    long reported = start - REPORT_NANOS;
    SplittableRandom random = new SplittableRandom(Seeds.derive(seed, epoch));
    int[] order = Seeds.permutation(network.examples(), random);
    int batches = descent.stepsPerEpoch();
    long firstStep = (epoch - 1L) * batches;
    double total = 0;
    for (int batch = 0; batch < batches; batch++) {
      Interruption.check();
      int from = batch * settings.batch();
      int to = Math.min(order.length, from + settings.batch());
      double loss = descent.take(firstStep + batch, Arrays.copyOfRange(order, from, to), random);
      if (!Double.isFinite(loss)) {
        return Optional.empty();
      }
      total += loss * (to - from);
      long now = System.nanoTime();
      if (now - reported >= REPORT_NANOS) {
        reported = now;
        double speed = to * 1e9 / (now - start);
        listener.step(
            new Listener.Step(
                part, epoch, settings.epochs(), batch + 1, batches, total / to, speed));
      }
    }
    OptionalDouble error = network.validationError();
    if (!Double.isFinite(error.orElse(0))) {
      return Optional.empty();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    double rate = descent.rate(firstStep + batches - 1);
    return Optional.of(
        new Epoch(part, epoch, total / order.length, error.orElse(Double.NaN), rate, seconds));
  }

  /** The first with the least error, or the last if there are no errors; 0 before any. */
  private int bestEpoch() {
    return epochs.stream()
        .reduce((best, next) -> best.validationMae() <= next.validationMae() ? best : next)
        .map(Epoch::epoch)
        .orElse(0);
  }

  private void reportDivergence() {
    String remedy = "Lower training.learning_rate, or set training.clip";
    if (epochs.isEmpty()) {
      throw new BadInputException(
          "training.learning_rate",
          "the loss diverged in the first epoch, so there is no model to keep",
          remedy);
    }
    listener.warning(
        "The loss diverged in epoch "
            + (epochs.size() + 1)
            + ", so training stopped; epoch "
            + bestEpoch()
            + ", the best, is kept. "
            + remedy
            + ".");
  }
}
