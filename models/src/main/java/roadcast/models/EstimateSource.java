package roadcast.models;

/** What a link's reading is estimated from, when link communities are scored. */
public enum EstimateSource {
  /** All other links. */
  NETWORK("The whole road network"),
  /** The other links of its community. */
  COMMUNITY("Its community"),
  /** What is saved: its community's monitored link, or all of {@code communities.monitors}. */
  MONITOR("Its community's monitored link"),
  /** The link that correlates best with it, among all monitored links that vary. */
  BEST_MONITOR("The best of the monitored links"),
  /** The link that correlates best with it, among as many random links that vary. */
  RANDOM_MONITORS("The best of as many random links"),
  /** No other link: its own training mean at that time of day. */
  HISTORICAL_AVERAGE("Historical average");

  private final String title;

  EstimateSource(String title) {
    this.title = title;
  }

  /** Its name in a table. */
  public String title() {
    return title;
  }
}
