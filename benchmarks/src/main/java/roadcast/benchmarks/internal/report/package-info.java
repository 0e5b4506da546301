/** Words a comparison, and writes it as CSV, Markdown, LaTeX and HTML. */
@NullMarked
package roadcast.benchmarks.internal.report;

import org.jspecify.annotations.NullMarked;
