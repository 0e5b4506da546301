package roadcast.models.internal.statistical.median;

/** How far back one of a fit's regressions reads. */
enum Reach {
  WINDOW,

  /** The window, and the weeks before it. */
  RECENT_DAYS
}
