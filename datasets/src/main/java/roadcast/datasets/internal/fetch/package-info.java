/** The public datasets: what each is, and how it comes into the cache. Nothing else downloads. */
@NullMarked
package roadcast.datasets.internal.fetch;

import org.jspecify.annotations.NullMarked;
