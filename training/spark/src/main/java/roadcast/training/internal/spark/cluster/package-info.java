/** What runs in the driver and executors of Spark, where the rest of Roadcast is absent. */
@NullMarked
package roadcast.training.internal.spark.cluster;

import org.jspecify.annotations.NullMarked;
