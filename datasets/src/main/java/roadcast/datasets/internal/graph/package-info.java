/**
 * Recipes that make a road graph from distances, coordinates or correlations. They read no file.
 */
@NullMarked
package roadcast.datasets.internal.graph;

import org.jspecify.annotations.NullMarked;
