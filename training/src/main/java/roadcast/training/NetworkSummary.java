package roadcast.training;

import java.util.List;

/**
 * A neural model's layers, each after those that it reads.
 *
 * @param parts how many neural models the partition makes; this is the one with most nodes
 * @param input its shape, as [steps][nodes][B][channels], where B is the batch
 * @param parameters how many values it trains
 */
public record NetworkSummary(
    String model, int parts, int nodes, String input, List<Entry> layers, long parameters) {
  /**
   * One layer.
   *
   * @param relu whether it is a linear layer that ends in a ReLU
   * @param reads the names of earlier layers, or {@code input}
   * @param output its shape
   */
  public record Entry(
      String name,
      boolean relu,
      List<String> reads,
      String output,
      long parameters,
      List<Weights> weights) {}

  /**
   * One matrix, under the name that {@code export} gives it.
   *
   * @param trained false for a running moment or a frozen weight
   */
  public record Weights(String name, int rows, int columns, boolean trained) {}
}
