/** What the models' families share. */
@NullMarked
package roadcast.models.internal;

import org.jspecify.annotations.NullMarked;
