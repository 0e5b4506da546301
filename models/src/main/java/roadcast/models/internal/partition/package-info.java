/** The partitioners, the partition file, and measures of a partition. */
@NullMarked
package roadcast.models.internal.partition;

import org.jspecify.annotations.NullMarked;
