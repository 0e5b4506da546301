package roadcast.training;

/** Which single value stands for the forecast of a model that has quantiles. */
public enum PointForecast {
  /** It has the least absolute error, and is what a run is scored on. */
  MEDIAN,
  /** It has the least squared error, and adds up over nodes and steps. */
  MEAN
}
