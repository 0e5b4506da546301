package roadcast.models.internal.statistical.jcm;

/** Which graph frequencies are modelled by their changes. */
public enum Differencing {
  /** Those where the augmented Dickey-Fuller test cannot rule out a unit root. */
  AUTO,
  ALWAYS,
  NEVER
}
