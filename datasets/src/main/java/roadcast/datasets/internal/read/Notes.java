package roadcast.datasets.internal.read;

import java.util.ArrayList;
import java.util.List;

/** Collects, as sentences, how the files were understood and what looks wrong in them. */
record Notes(List<String> understood, List<String> warnings) {
  Notes() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  void tell(String place, String fact) {
    understood.add(place + ": " + fact + ".");
  }

  void warn(String place, String doubt, String remedy) {
    warnings.add(place + ": " + doubt + ". " + remedy + ".");
  }
}
