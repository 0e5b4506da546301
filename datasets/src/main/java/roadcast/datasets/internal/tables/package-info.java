/** Decodes the formats of tables into rows of text. What the rows mean is no concern of it. */
@NullMarked
package roadcast.datasets.internal.tables;

import org.jspecify.annotations.NullMarked;
