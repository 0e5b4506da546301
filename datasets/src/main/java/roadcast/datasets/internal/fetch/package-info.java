/**
 * The public datasets, and how each comes into the cache. Nothing else downloads. {@code Catalogue}
 * lists them, {@code Fetcher} gets one, and {@code HttpTransfer} speaks HTTP, on a client of {@code
 * WebClients}, which tracking uses too. It may call format.zip, settings and support.
 */
@NullMarked
package roadcast.datasets.internal.fetch;

import org.jspecify.annotations.NullMarked;
