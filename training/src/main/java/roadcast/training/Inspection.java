package roadcast.training;

import java.time.LocalDateTime;
import java.util.List;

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
 * @param warnings sentences on what looks wrong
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
    List<String> warnings) {}
