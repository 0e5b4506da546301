package roadcast.datasets.internal.read.series;

import java.util.Arrays;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.rows.RowTally.Event;
import roadcast.datasets.internal.read.time.IntervalEstimator;
import roadcast.datasets.internal.read.time.KeptPeriod;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.read.time.TimeGrid;
import roadcast.datasets.internal.support.Words;

/** Turns one node's readings into a value per step: first per slot, and then over the slots. */
final class SlotMerger {
  /** How many earlier readings of the same time one is compared with, to tell a repeat. */
  private static final int LOOK_BACK = 32;

  private static final int FEW_SUMS = 3;

  private final LocalTimes times;
  private final TimeGrid grid;
  private final MissingMask mask;
  private final RowTally tally;
  private final String node;
  private final long[] order;

  /** [feature][index]. */
  private final float[][] values;

  /** Each feature's sum and number of readings in the current slot. */
  private final double[] sums;

  private final int[] readings;

  /** Whether the current slot has a 0 of the target that a mask hid. */
  private boolean hiddenZero;

  /** How many more of the node's sums were scaled up than were whole. */
  private int scaledOverWhole;

  SlotMerger(
      String node,
      NodeBuffer buffer,
      LocalTimes times,
      TimeGrid grid,
      MissingMask mask,
      RowTally tally) {
    this.mask = mask;
    this.node = node;
    this.times = times;
    this.grid = grid;
    this.tally = tally;
    order = buffer.inOrder(times);
    values = buffer.release();
    sums = new double[values.length];
    readings = new int[values.length];
  }

  /** [feature][step of the period]. Resampling sums the features that are {@code summed}. */
  float[][] series(KeptPeriod period, boolean[] summed) {
    float[][] series = new float[values.length][Math.toIntExact(period.steps())];
    Arrays.stream(series).forEach(feature -> Arrays.fill(feature, Float.NaN));
    double[] totals = new double[values.length];
    int[] slots = new int[values.length];
    int next = 0;
    while (next < order.length) {
      int first = next;
      long step = grid.step(rank(first));
      if (step < period.from() || step >= period.to()) {
        if (step == TimeGrid.DROPPED) {
          count(Event.WEEKEND, first);
        }
        next++;
        continue;
      }
      int zeros = 0;
      while (next < order.length && grid.step(rank(next)) == step) {
        int slot = next;
        next = gatherSlot(slot);
        zeros += hiddenZero && readings[0] == 0 ? 1 : 0;
        for (int feature = 0; feature < values.length; feature++) {
          if (readings[feature] > 0) {
            totals[feature] += sums[feature] / readings[feature];
            slots[feature]++;
            if (feature > 0 && summed[feature] && isCode(feature, slot)) {
              count(Event.SUMMED_CODE, slot);
            }
          }
        }
      }
      if (summed[0] && zeros > 0 && slots[0] > 0 && grid.ownInterval().isPresent()) {
        count(Event.SUMMED_ZERO, first);
        slots[0] += zeros;
      }
      for (int feature = 0; feature < values.length; feature++) {
        if (slots[feature] > 0) {
          series[feature][(int) (step - period.from())] =
              summed[feature] && grid.resamples()
                  ? sum(totals[feature], slots[feature], first)
                  : (float) (totals[feature] / slots[feature]);
        }
        totals[feature] = 0;
        slots[feature] = 0;
      }
    }
    if (scaledOverWhole >= FEW_SUMS) {
      tally.add(Event.MOSTLY_SCALED, () -> Words.quote(node));
    }
    return series;
  }

  /** Adds up the readings of the slot that starts at {@code first}, and gives the next's start. */
  private int gatherSlot(int first) {
    Arrays.fill(sums, 0);
    Arrays.fill(readings, 0);
    hiddenZero = false;
    long slot = grid.slot(rank(first));
    int next = first;
    do {
      long moved = Math.abs(times.seconds(rank(next)) - slot);
      if (moved > 0) {
        count(
            moved > IntervalEstimator.JITTER * grid.ownInterval().orElse(0)
                ? Event.FAR
                : Event.MOVED,
            next);
      }
      hiddenZero |= MissingMask.isHiddenZero(value(0, next));
      if (next == first || isNew(next, first)) {
        for (int feature = 0; feature < values.length; feature++) {
          float value = value(feature, next);
          if (!Float.isNaN(value)) {
            sums[feature] += value;
            readings[feature]++;
          }
        }
      }
      next++;
    } while (next < order.length && grid.slot(rank(next)) == slot);
    return next;
  }

  /** Counts a slot's further reading as what it is. False if it only repeats an earlier one. */
  private boolean isNew(int reading, int first) {
    int rank = rank(reading);
    boolean repeats = false;
    boolean contradicts = false;
    for (int earlier = reading - 1;
        earlier >= Math.max(first, reading - LOOK_BACK) && rank(earlier) == rank;
        earlier--) {
      boolean same = true;
      for (int feature = 0; feature < values.length; feature++) {
        float one = value(feature, reading);
        float other = value(feature, earlier);
        same &= Float.compare(one, other) == 0;
        contradicts |= one < other || one > other;
      }
      repeats |= same;
    }
    if (times.isInRepeatedHour(rank)) {
      count(Event.REPEATED_HOUR, reading);
    } else if (rank(reading - 1) != rank) {
      count(Event.CROWDED, reading);
    } else {
      count(contradicts && !repeats ? Event.CONFLICT : Event.REPEAT, reading);
    }
    return !repeats;
  }

  /** Whether a reading of another feature is a value that stands for none in the target. */
  private boolean isCode(int feature, int reading) {
    float value = value(feature, reading);
    return value != 0 && mask.isMarker(value);
  }

  private float sum(double total, int slots, int first) {
    float sum = grid.rule().sum(total, slots);
    if (Float.isNaN(sum)) {
      count(Event.THIN_SUM, first);
    } else if (grid.ownInterval().isPresent()) {
      boolean scaled = slots < Math.floor(grid.rule().slotsPerStep());
      if (scaled) {
        count(Event.SCALED, first);
      }
      scaledOverWhole += scaled ? 1 : -1;
    }
    return sum;
  }

  private void count(Event event, int reading) {
    tally.add(event, () -> Words.quote(node) + " at " + times.time(rank(reading)));
  }

  private int rank(int reading) {
    return NodeBuffer.rank(order[reading]);
  }

  private float value(int feature, int reading) {
    return values[feature][NodeBuffer.index(order[reading])];
  }
}
