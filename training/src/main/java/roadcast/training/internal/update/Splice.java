package roadcast.training.internal.update;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.series.ReadingsSize;

/** Lays readings of different periods and nodes on one timeline. */
public final class Splice {
  private Splice() {}

  /** The step of some readings at which others start; empty if their steps fall differently. */
  public static OptionalLong offset(Readings readings, Readings others) {
    Timeline own = readings.timeline();
    Timeline other = others.timeline();
    return own.days() == other.days() && own.interval().equals(other.interval())
        ? own.step(other.start())
        : OptionalLong.empty();
  }

  /** Each name's place. */
  public static Map<String, Integer> places(List<String> names) {
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.put(name, places.size()));
    return places;
  }

  /**
   * The given nodes and steps. Where several pieces have a node and a step, the last one counts;
   * where none has, the reading is missing. A piece whose steps fall differently is passed over.
   */
  public static Readings of(
      Timeline timeline,
      int steps,
      List<String> nodes,
      List<String> features,
      List<Readings> pieces) {
    FloatBuffer[][] series = new FloatBuffer[features.size()][nodes.size()];
    new ReadingsSize(steps, nodes.size(), features.size())
        .requireRoom("--values", "Give fewer steps or nodes");
    for (FloatBuffer[] feature : series) {
      Arrays.setAll(feature, node -> missing(steps));
    }
    Readings all = Readings.wrap(timeline, nodes, features, series);
    for (Readings piece : pieces) {
      long offset = offset(all, piece).orElse(steps);
      long from = Math.max(0, offset);
      long length = Math.min(steps, offset + piece.steps()) - from;
      Map<String, Integer> places = places(piece.nodes());
      for (int node = 0; length > 0 && node < nodes.size(); node++) {
        Integer place = places.get(nodes.get(node));
        for (int feature = 0; place != null && feature < series.length; feature++) {
          float[] into = series[feature][node].array();
          piece.copy(feature, place, (int) (from - offset), (int) length, into, (int) from);
        }
      }
    }
    return all;
  }

  private static FloatBuffer missing(int steps) {
    float[] values = new float[steps];
    Arrays.fill(values, Float.NaN);
    return FloatBuffer.wrap(values);
  }
}
