/**
 * Estimates of missing readings, from both sides of a gap and from other nodes during it; start at
 * {@code GapFiller}. No forecast may use them. It may call {@code correlation} and {@code linalg}.
 */
@NullMarked
package roadcast.models.internal.imputation;

import org.jspecify.annotations.NullMarked;
