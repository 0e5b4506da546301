/**
 * The Java API: an {@link roadcast.training.Experiment} trains a {@link roadcast.training.Run},
 * from which a {@link roadcast.training.TrainedModel} forecasts.
 *
 * <p>Bad input throws {@link roadcast.datasets.BadInputException}. Nothing here prints or exits.
 */
@NullMarked
package roadcast.training;

import org.jspecify.annotations.NullMarked;
