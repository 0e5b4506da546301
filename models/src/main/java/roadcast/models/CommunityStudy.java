package roadcast.models;

/** What differs between the cases of a study of link communities. */
public enum CommunityStudy {
  /** Each weekday alone. */
  WEEKDAY,
  /** Each period of the day alone. */
  TIME_OF_DAY,
  /** The percentile above which pairs are strong. */
  THRESHOLD
}
