package roadcast.benchmarks.internal.significance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.distribution.continuous.FDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;

/**
 * What each factor of an additive linear model explains that the others do not (type II sums of
 * squares), with its F test.
 */
public final class AnalysisOfVariance {
  /** A column with less of its length left lies within the others. */
  private static final double DEPENDENT = 1e-8;

  /**
   * One factor's effect.
   *
   * @param share of the variance, less what chance would explain (epsilon squared), and at least 0
   */
  public record Effect(double share, double p) {}

  /** The residual sum of squares of a fit, and the number of its independent columns. */
  private record Residual(double squares, int rank) {}

  private AnalysisOfVariance() {}

  /**
   * The effects in the order of the factors, each of which is some columns; empty if the model
   * leaves no degree of freedom.
   */
  public static Optional<List<Effect>> of(List<List<double[]>> factors, double[] values) {
    Residual full = fit(factors, values);
    int freedom = values.length - full.rank();
    if (freedom < 1) {
      return Optional.empty();
    }
    double total = fit(List.of(), values).squares();
    double noise = full.squares() / freedom;
    boolean constant = Arrays.stream(values).distinct().count() == 1;
    List<Effect> effects = new ArrayList<>();
    for (int factor = 0; factor < factors.size(); factor++) {
      List<List<double[]>> others = new ArrayList<>(factors);
      others.remove(factor);
      Residual without = fit(others, values);
      int columns = full.rank() - without.rank();
      double explained = without.squares() - full.squares();
      if (constant || columns == 0 || explained <= DEPENDENT * total) {
        effects.add(new Effect(0, 1));
      } else {
        double f = explained / columns / Math.max(noise, DEPENDENT * DEPENDENT * total);
        effects.add(
            new Effect(
                Math.max(0, explained - columns * noise) / total,
                1 - new FDistribution(columns, freedom).cumulativeProbability(f)));
      }
    }
    return Optional.of(effects);
  }

  /** By Gram-Schmidt, which passes over the columns that a few trials cannot tell apart. */
  private static Residual fit(List<List<double[]>> factors, double[] values) {
    RealVector ones = new ArrayRealVector(values.length, 1);
    List<RealVector> basis = new ArrayList<>(List.of(ones.unitVector()));
    for (double[] column : factors.stream().flatMap(List::stream).toList()) {
      RealVector rest = beyond(basis, column);
      if (rest.getNorm() > DEPENDENT * new ArrayRealVector(column).getNorm()) {
        basis.add(rest.unitVector());
      }
    }
    RealVector residual = beyond(basis, values);
    return new Residual(residual.dotProduct(residual), basis.size());
  }

  private static RealVector beyond(List<RealVector> basis, double[] column) {
    RealVector rest = new ArrayRealVector(column);
    for (RealVector direction : basis) {
      rest.combineToSelf(1, -rest.dotProduct(direction), direction);
    }
    return rest;
  }
}
