package roadcast.models.internal.communities.estimates;

import java.util.List;

/**
 * The errors against the number of monitors.
 *
 * @param budget the number that is kept
 * @param calibrated whether the validation part had enough readings to set the intervals' width
 * @param points for 1, 2 and more monitors, each of which keeps those before it
 */
public record BudgetCurve(int budget, double shrinkage, boolean calibrated, List<Point> points) {
  public static final int DRAWS = 20;

  /**
   * One number of monitors.
   *
   * @param link the last that is chosen
   * @param draws the test errors of as many random links, used in the same way
   */
  public record Point(
      int monitors,
      int link,
      BudgetErrors validation,
      BudgetErrors test,
      List<BudgetErrors> draws) {
    /** Pooled over the draws. */
    public BudgetErrors random() {
      return draws.stream().reduce(BudgetErrors::plus).orElseThrow();
    }

    /** The draws that gain less than the chosen links. */
    public long beaten() {
      return draws.stream().filter(draw -> draw.gain() < test.gain()).count();
    }
  }

  public Point atBudget() {
    return points.get(budget - 1);
  }
}
