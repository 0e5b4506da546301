package roadcast.datasets.internal.format;

import java.io.IOException;
import java.time.LocalDateTime;

/** Takes a table in a stream: each row's cells from left to right, each as its column's type. */
public interface TableSink {
  /** What a column holds. */
  enum Type {
    /** A time on the local clock, without a zone. */
    TIME,
    TEXT,
    WHOLE,
    NUMBER
  }

  record Column(String name, Type type) {}

  void time(LocalDateTime time);

  void text(String text);

  void whole(int value);

  /** NaN is a missing value. */
  void number(float value);

  void endRow() throws IOException;

  /** Ends the file, and leaves its channel open. */
  void finish() throws IOException;
}
