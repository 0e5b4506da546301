/**
 * What a model or a partitioner implements.
 *
 * <p>A {@link roadcast.models.ModelType} or {@link roadcast.models.PartitionerType} is found by
 * {@link java.util.ServiceLoader} and names a record of settings. Fitting a model's record gives a
 * separate {@link roadcast.models.Forecaster}.
 */
@NullMarked
package roadcast.models;

import org.jspecify.annotations.NullMarked;
