package roadcast.training.internal.tracking;

import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * All that the server should hold of a run, at one moment.
 *
 * @param id its parent's, a slash, and digests of its name and of its params with a dash between
 * @param curves each from a step to its value
 */
record RunState(
    String id,
    @Nullable String parent,
    String name,
    long startMillis,
    TrackedRun.Stage stage,
    Map<String, String> params,
    Map<String, String> tags,
    Map<String, Double> scores,
    Map<String, Map<Integer, Double>> curves,
    Map<String, byte[]> files) {

  /** What the ids of all of one folder's runs start with. */
  String family() {
    return StringUtils.substringBefore(id, "/");
  }

  /** Whether another id is that of a child of this name under other params. */
  boolean replaces(String other) {
    return parent != null
        && !other.equals(id)
        && StringUtils.substringBeforeLast(other, "-")
            .equals(StringUtils.substringBeforeLast(id, "-"));
  }
}
