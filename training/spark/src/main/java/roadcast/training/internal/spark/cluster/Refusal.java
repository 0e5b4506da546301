package roadcast.training.internal.spark.cluster;

import roadcast.training.internal.spark.wire.Event;

/** Ends a batch as bad input. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Event.Refused event;

  Refusal(Event.Refused event) {
    super(event.place() + ": " + event.problem());
    this.event = event;
  }

  /** One after which the driver is of no use. */
  static Refusal lasting(String place, String problem, String remedy) {
    return new Refusal(new Event.Refused(place, problem, remedy, true));
  }

  Event.Refused event() {
    return event;
  }
}
