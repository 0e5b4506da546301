/**
 * What {@code partition --report} finds out about a partition, as tables and as the data of charts.
 * Start at {@link PartitionStudy}. It calls no other package of benchmarks.
 */
@NullMarked
package roadcast.benchmarks.internal.partitions;

import org.jspecify.annotations.NullMarked;
