/** From YAML files and overrides to typed, checked settings, and back. */
@NullMarked
package roadcast.training.internal.settings;

import org.jspecify.annotations.NullMarked;
