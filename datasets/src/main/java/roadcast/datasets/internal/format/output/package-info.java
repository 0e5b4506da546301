/**
 * Writes a table in the format that its file's name asks for. Start at {@code OutputFormat}. It may
 * call the rest of format, and support.
 */
@NullMarked
package roadcast.datasets.internal.format.output;

import org.jspecify.annotations.NullMarked;
