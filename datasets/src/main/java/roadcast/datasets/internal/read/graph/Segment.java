package roadcast.datasets.internal.read.graph;

import roadcast.datasets.internal.Coordinates;

/** A link as the straight line between its ends. */
record Segment(Coordinates start, Coordinates end) {
  /** In degrees. A sharper turn leads back along the same road. */
  private static final double SHARPEST_TURN = 170;

  Coordinates middle() {
    return new Coordinates(
        (start.latitude() + end.latitude()) / 2,
        Math.IEEEremainder(start.longitude() + eastward() / 2, 360),
        new Coordinates.Offset((end.latitude() - start.latitude()) / 2, eastward() / 2));
  }

  /** Whether the other runs the opposite way. */
  boolean opposes(Segment other) {
    return Math.abs(Math.IEEEremainder(bearing() - other.bearing(), 360)) > SHARPEST_TURN;
  }

  private double bearing() {
    double east = eastward() * StrictMath.cos(Math.toRadians(start.latitude()));
    return Math.toDegrees(StrictMath.atan2(east, end.latitude() - start.latitude()));
  }

  /** Degrees of longitude, the short way round. */
  private double eastward() {
    return Math.IEEEremainder(end.longitude() - start.longitude(), 360);
  }
}
