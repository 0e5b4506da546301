package roadcast.datasets.internal.prepare;

import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** The steps at which the training, validation and test parts end, each exclusive. */
public record Split(int trainingEnd, int validationEnd, int testEnd) {
  /** Consecutive forecast origins: from {@code first} up to, but without, {@code end}. */
  public record Origins(int first, int end) {
    /** Those whose targets all lie in the steps from {@code from} up to {@code to}. */
    public static Origins within(int from, int to, int horizon) {
      return new Origins(from, Math.max(from, to - horizon + 1));
    }

    public int count() {
      return end - first;
    }
  }

  public boolean hasTest() {
    return testEnd > validationEnd;
  }

  public Origins validation(int horizon) {
    return Origins.within(trainingEnd, validationEnd, horizon);
  }

  public Origins test(int horizon) {
    return Origins.within(validationEnd, testEnd, horizon);
  }

  /** Refuses a split in which a part holds no origin. */
  public void requireRoom(String place, int window, int horizon) {
    require(place, "training", trainingEnd, window + horizon, "window + horizon");
    require(place, "validation", validationEnd - trainingEnd, horizon, "the horizon");
    if (hasTest()) {
      require(place, "test", testEnd - validationEnd, horizon, "the horizon");
    }
  }

  private void require(String place, String part, int steps, int needed, String why) {
    Require.that(
        steps >= needed,
        place,
        "too few rows: of "
            + Words.count(testEnd, "step")
            + ", the "
            + part
            + " period has "
            + steps
            + " and needs "
            + needed
            + " ("
            + why
            + ")",
        "Give more rows, change split, or lower window or horizon");
  }
}
