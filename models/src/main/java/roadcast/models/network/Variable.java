package roadcast.models.network;

/**
 * A tensor within a neural model's definition, laid out as [step][node][sample][channel]. Each
 * method adds a layer to the neural model and returns its output; a layer with weights gets new
 * ones. A shape that does not fit is refused at once, with the layer's name.
 *
 * <p>Where variables are combined, an axis of size 1 is repeated to fit the others. Roadcast alone
 * implements this interface, and may add methods to it.
 */
public interface Variable {
  /** The number of steps. */
  int steps();

  /** Some steps, counted from 0. */
  Variable steps(int first, int count);

  /** The number of nodes. */
  int nodes();

  /** The number of channels. */
  int channels();

  /** Some channels, counted from 0. */
  Variable channels(int first, int count);

  /** The last {@code count} steps. */
  default Variable lastSteps(int count) {
    return steps(steps() - count, count);
  }

  /** This with steps of zeros before it, so that it has at least {@code steps}. */
  Variable padSteps(int steps);

  /** One step, whose channels are those of all steps, oldest first. */
  Variable stepsToChannels();

  /** These channels, and then those of the others. */
  Variable join(Variable... others);

  /** The mean over an axis, whose size becomes 1. */
  Variable mean(Axis axis);

  /** x + other. */
  Variable plus(Variable other);

  /** x + number. */
  Variable plus(double number);

  /** x - other. */
  Variable minus(Variable other);

  /** x * other, value by value. */
  Variable times(Variable other);

  /** x * factor. */
  Variable times(double factor);

  /** max(x, 0). */
  Variable relu();

  /** 1 / (1 + exp(-x)). */
  Variable sigmoid();

  /** tanh(x). */
  Variable tanh();

  /** exp(x) / sum(exp(x)), within each of some even groups of the channels. */
  Variable softmax(int groups);

  /** While training, sets each value to 0 with a probability, and scales up the rest. */
  Variable dropout(double probability);

  /** Standardises the channels at each step, node and sample, with a learned gain and bias. */
  Variable layerNorm();

  /** Standardises each channel over the batch, or for a forecast by its running moments. */
  Variable batchNorm();

  /** x W + b, with that many channels. */
  Variable linear(int channels);

  /** A convolution over time. It has no padding, so (kernel - 1) * dilation steps are lost. */
  Variable conv(int kernel, int dilation, int channels);

  /** tanh(P) * sigmoid(Q), for two such {@link #conv convolutions} P and Q. */
  Variable gatedConv(int kernel, int dilation, int channels);

  /** The last state of a GRU over each node's steps. */
  Variable gru(int units);

  /** The last state of an LSTM over each node's steps. */
  Variable lstm(int units);

  /**
   * The product of these queries with every key along an axis, on which both are equally long. Each
   * head takes its share of the channels, and gives a channel for each place on the axis.
   */
  Variable scores(Variable keys, Axis axis, int heads);

  /**
   * The sums of some values along an axis, under these weights, which are laid out as {@link
   * #scores} are. A matrix of nodes by nodes makes it a graph convolution.
   */
  Variable weigh(Variable values, Axis axis, int heads);

  /** Multi-head self-attention along an axis, with its four linear layers. */
  default Variable attention(Axis axis, int heads) {
    Variable queries = linear(channels()).times(Math.sqrt((double) heads / channels()));
    Variable weights = queries.scores(linear(channels()), axis, heads).softmax(heads);
    return weights.weigh(linear(channels()), axis, heads).linear(channels());
  }
}
