/** Trains a benchmark's runs, keeps their scores, and compares the models. */
@NullMarked
package roadcast.benchmarks.internal.comparison;

import org.jspecify.annotations.NullMarked;
