package roadcast.training.internal.loop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roadcast.models.AdamStep;
import roadcast.models.Trainable;
import roadcast.models.TrainingSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * Three parameters in a quadratic bowl whose centre moves with each step. It has four batches an
 * epoch, and its validation errors are given in advance.
 */
final class Bowl implements Trainable {
  static final int BATCHES = 4;

  final List<float[]> validated = new ArrayList<>();
  final List<Integer> visited = new ArrayList<>();
  private final double[] errors;
  private final int divergesAt;
  private final double[] gradient = new double[3];
  private float[] parameters = {1, -2, 0.5f};
  private float[] moments = new float[6];
  private int step;
  int examples = 10;

  /** Its loss is infinite from a step on. Without errors, validation has no targets. */
  Bowl(int divergesAt, double... errors) {
    this.divergesAt = divergesAt;
    this.errors = errors;
  }

  static TrainingSettings settings(String yaml) {
    return requireNonNull(
        Settings.of(SettingsTree.overrides(List.of("training.batch=3", "training={" + yaml + "}")))
            .training());
  }

  int steps() {
    return step;
  }

  @Override
  public int examples() {
    return examples;
  }

  @Override
  public double gradient(long taken, int[] batch, SplittableRandom random) {
    IntStream.of(batch).forEach(visited::add);
    double loss = 0;
    for (int i = 0; i < 3; i++) {
      double offset = parameters[i] - Math.sin(step + i);
      gradient[i] = 2 * (i + 1) * offset;
      loss += (i + 1) * offset * offset;
    }
    return step++ >= divergesAt ? Double.POSITIVE_INFINITY : loss;
  }

  @Override
  public double gradientNorm() {
    return Math.sqrt(DoubleStream.of(gradient).map(g -> g * g).sum());
  }

  /** The equations of {@link AdamStep}. */
  @Override
  public void descend(AdamStep adam) {
    for (int i = 0; i < 3; i++) {
      double g = adam.gradientScale() * gradient[i] + adam.penalty() * parameters[i];
      moments[i] = (float) (adam.beta1() * moments[i] + (1 - adam.beta1()) * g);
      moments[3 + i] = (float) (adam.beta2() * moments[3 + i] + (1 - adam.beta2()) * g * g);
      double move = adam.rate() * moments[i] / (Math.sqrt(moments[3 + i]) + adam.epsilon());
      parameters[i] = (float) (adam.shrink() * parameters[i] - move);
    }
  }

  @Override
  public OptionalDouble validationError() {
    validated.add(parameters());
    return errors.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(errors[validated.size() - 1]);
  }

  @Override
  public float[] parameters() {
    return parameters.clone();
  }

  @Override
  public void setParameters(float[] values) {
    parameters = values.clone();
  }

  @Override
  public float[] moments() {
    return moments.clone();
  }

  @Override
  public void setMoments(float[] values) {
    moments = values.clone();
  }
}
