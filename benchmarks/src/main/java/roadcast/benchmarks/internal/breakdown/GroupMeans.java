package roadcast.benchmarks.internal.breakdown;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Values summed and counted in numbered groups. */
final class GroupMeans {
  private final double[] sums;
  private final long[] counts;

  GroupMeans(int groups) {
    sums = new double[groups];
    counts = new long[groups];
  }

  void add(int group, double value) {
    sums[group] += value;
    counts[group]++;
  }

  Measure.Ratio ratio(int group) {
    return new Measure.Ratio(sums[group], (double) counts[group]);
  }

  List<Double> sums() {
    return Arrays.stream(sums).boxed().toList();
  }

  List<Long> counts() {
    return Arrays.stream(counts).boxed().toList();
  }

  /** NaN for an empty group. */
  List<Double> means() {
    return IntStream.range(0, sums.length).mapToObj(group -> ratio(group).value()).toList();
  }
}
