package roadcast.models.internal.neural.layers;

/** The inputs that enter a network after its first layer. */
public enum SideInput {
  /** All that a decoder is given at each step. */
  DECODER,
  /** 1 where a decoder is fed its own last forecast, and otherwise 0. */
  FEEDBACK,
  /** Which row of each embedding a sample takes. */
  INDICES,
  /**
   * For each step of the window: the share of its day that has passed, its slot and its weekday.
   */
  CALENDAR,
  /** What joins the clusters' features at each step of the window. */
  TRENDS,
  /** The daily profile over the window and the horizon. */
  SEASONS
}
