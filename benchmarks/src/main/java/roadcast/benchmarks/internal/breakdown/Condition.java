package roadcast.benchmarks.internal.breakdown;

/** Which targets are scored, and what the model is shown. */
public enum Condition {
  ALL("All"),
  PEAK("Peak"),
  OFF_PEAK("Off-peak"),
  CONGESTED("Congested"),
  /** The targets on the benchmark's holidays. */
  HOLIDAY("Holiday"),
  /** All targets, with {@link Outages} hidden from the inputs. */
  OUTAGE("Outages"),
  /** The same forecasts, where the node's last reading was hidden. */
  OUTAGE_HIDDEN("Last reading hidden");

  private final String title;

  Condition(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }
}
