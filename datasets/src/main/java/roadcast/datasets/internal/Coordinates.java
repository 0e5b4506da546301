package roadcast.datasets.internal;

/** A node's place, in degrees. */
public record Coordinates(double latitude, double longitude) {}
