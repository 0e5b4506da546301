package roadcast.datasets.internal;

import org.jspecify.annotations.Nullable;

/**
 * A node's place, in degrees.
 *
 * @param toEnd from the middle of a link to its end; null for a node that is known only as a point
 */
public record Coordinates(double latitude, double longitude, @Nullable Offset toEnd) {
  /** In degrees of latitude and of longitude. */
  public record Offset(double north, double east) {}

  public Coordinates(double latitude, double longitude) {
    this(latitude, longitude, null);
  }
}
