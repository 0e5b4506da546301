package roadcast.models.internal.communities.estimates;

import java.util.Arrays;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.SlotMeans;
import roadcast.models.ModelState;
import roadcast.models.internal.communities.AnalysedHours;

/**
 * The historical average: each link's training mean by time of day, on the chosen days.
 *
 * @param means [link][slot]
 * @param spreads each link's root mean square error, within the chosen hours
 * @param floor 0, unless some reading was negative
 */
@SuppressWarnings("ArrayRecordComponent")
record HistoricalProfile(float[] means, float[] spreads, float floor) {
  /** The training rows, with the profile that they give. */
  static LinkRows learn(Readings training, AnalysedHours schedule) {
    Timeline timeline = training.timeline();
    int links = training.nodes().size();
    int slots = timeline.slotsPerDay();
    // Other days go to a slot beyond the last, which stays empty and so takes the overall mean.
    int[] slotOf =
        IntStream.range(0, training.steps())
            .map(
                s ->
                    schedule.days().contains(timeline.time(s).getDayOfWeek())
                        ? timeline.slot(s)
                        : slots)
            .toArray();
    int[] steps = schedule.steps(training);
    float[] means = new float[links * slots];
    float[] spreads = new float[links];
    float[][] values = new float[links][steps.length];
    float[][] usual = new float[links][steps.length];
    boolean negative = false;
    for (int link = 0; link < links; link++) {
      float[] series = training.series(0, link);
      int[] counts = new int[slots + 1];
      for (int step = 0; step < series.length; step++) {
        negative |= series[step] < 0;
        series[step] = slotOf[step] == slots ? Float.NaN : series[step];
        counts[slotOf[step]] += Float.isNaN(series[step]) ? 0 : 1;
      }
      SlotMeans own = new SlotMeans(slots + 1);
      own.add(series, slotOf);
      float[] profile = new float[slots + 1];
      own.writeTo(profile, 0);
      System.arraycopy(profile, 0, means, link * slots, slots);
      for (int row = 0; row < steps.length; row++) {
        int slot = slotOf[steps[row]];
        values[link][row] = series[steps[row]];
        usual[link][row] = without(values[link][row], profile[slot], counts[slot], profile[slots]);
      }
      Estimate average =
          new Estimate(usual[link], new float[steps.length], Float.NEGATIVE_INFINITY);
      EstimateErrors errors = EstimateErrors.of(average, values[link]);
      spreads[link] = errors.count() == 0 ? 0 : (float) errors.rmse();
    }
    return new LinkRows(
        values,
        usual,
        new HistoricalProfile(means, spreads, negative ? Float.NEGATIVE_INFINITY : 0));
  }

  /** A slot's leave-one-out mean, from which the reading departs as far as a new one would. */
  private static float without(float reading, float mean, int count, float overall) {
    if (Float.isNaN(reading)) {
      return mean;
    }
    return count < 2 ? overall : (float) (((double) mean * count - reading) / (count - 1));
  }

  /** False for a link that had no reading, or none but 0. */
  boolean knows(int link) {
    int slots = means.length / spreads.length;
    return IntStream.range(link * slots, (link + 1) * slots).anyMatch(at -> means[at] != 0);
  }

  /** Some steps of other readings of the same links. */
  LinkRows rows(Readings readings, int[] steps) {
    int slots = means.length / spreads.length;
    int[] slotOf = Arrays.stream(steps).map(readings.timeline()::slot).toArray();
    float[][] values = new float[spreads.length][steps.length];
    float[][] usual = new float[spreads.length][steps.length];
    for (int link = 0; link < spreads.length; link++) {
      for (int row = 0; row < steps.length; row++) {
        values[link][row] = readings.value(0, link, steps[row]);
        usual[link][row] = means[link * slots + slotOf[row]];
      }
    }
    return new LinkRows(values, usual, this);
  }

  void save(ModelState state) {
    state.putFloats("profile", means).putFloats("spreads", spreads).putFloats("floor", floor);
  }

  static HistoricalProfile load(ModelState state) {
    return new HistoricalProfile(
        state.floats("profile"), state.floats("spreads"), state.floats("floor")[0]);
  }
}
