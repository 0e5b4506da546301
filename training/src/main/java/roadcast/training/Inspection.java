package roadcast.training;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How some data and its graph were understood.
 *
 * @param end the time of the last step
 * @param observed the target's readings that are not missing
 * @param mean of those; NaN if there are none
 * @param edges directed, without self-loops
 * @param components of the graph, whatever the edges' directions
 * @param synthetic whether the simulator made the data
 * @param understood sentences on how the files were read
 * @param warnings sentences on what looks wrong: in the files, and the serious findings
 * @param findings all that the check-up of the readings and the graph found
 * @param unit the target's, if {@code data.unit} gives one
 */
public record Inspection(
    int nodes,
    int steps,
    LocalDateTime start,
    LocalDateTime end,
    long intervalSeconds,
    List<String> features,
    long observed,
    double mean,
    int edges,
    int components,
    boolean synthetic,
    List<String> understood,
    List<String> warnings,
    List<Finding> findings,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String unit) {
  /** An inspection of data without a unit. */
  public Inspection(
      int nodes,
      int steps,
      LocalDateTime start,
      LocalDateTime end,
      long intervalSeconds,
      List<String> features,
      long observed,
      double mean,
      int edges,
      int components,
      boolean synthetic,
      List<String> understood,
      List<String> warnings,
      List<Finding> findings) {
    this(
        nodes,
        steps,
        start,
        end,
        intervalSeconds,
        features,
        observed,
        mean,
        edges,
        components,
        synthetic,
        understood,
        warnings,
        findings,
        null);
  }

  /**
   * Something that looks wrong. Neither sentence ends in a full stop.
   *
   * @param kind a word such as {@code stuck}
   * @param serious whether training warns of it too
   * @param nodes those at fault; none if it is the whole road network
   * @param remedy names the setting that deals with it, where there is one
   */
  public record Finding(
      String kind, boolean serious, List<String> nodes, String problem, String remedy) {}
}
