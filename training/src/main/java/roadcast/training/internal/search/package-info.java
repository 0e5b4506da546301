/** Search spaces, and the methods that propose points in them. Nothing here knows of models. */
@NullMarked
package roadcast.training.internal.search;

import org.jspecify.annotations.NullMarked;
