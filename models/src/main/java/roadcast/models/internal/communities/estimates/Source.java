package roadcast.models.internal.communities.estimates;

/** What a link is estimated from. */
public enum Source {
  NETWORK("The whole network"),
  COMMUNITY("Its community"),
  MONITOR("Its community's monitored link"),
  /** The one that correlates best with it, among as many random links as are monitored. */
  RANDOM_MONITORS("Random monitored links"),
  HISTORICAL_AVERAGE("Historical average");

  private final String title;

  Source(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }
}
