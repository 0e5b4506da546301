/**
 * What a fit is shown of an earlier one that it may go on from; start at {@code WarmStart}. It
 * calls no other internal package.
 */
@NullMarked
package roadcast.models.internal.warm;

import org.jspecify.annotations.NullMarked;
