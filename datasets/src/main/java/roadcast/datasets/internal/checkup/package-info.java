/** The checks of a dataset's readings, coverage and graph. They report, and change nothing. */
@NullMarked
package roadcast.datasets.internal.checkup;

import org.jspecify.annotations.NullMarked;
