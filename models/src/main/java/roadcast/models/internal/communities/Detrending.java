package roadcast.models.internal.communities;

/** How trend, periodic part and residual make up a reading. */
public enum Detrending {
  MULTIPLICATIVE,
  ADDITIVE,
  /** The residual is the reading itself. */
  NONE;

  /** What is left of a value without a part; NaN where that is not defined. */
  double remove(double value, double part) {
    if (this == MULTIPLICATIVE) {
      return part > 0 ? value / part : Double.NaN;
    }
    return value - part;
  }

  /** The part that changes nothing. */
  double neutral() {
    return this == MULTIPLICATIVE ? 1 : 0;
  }
}
