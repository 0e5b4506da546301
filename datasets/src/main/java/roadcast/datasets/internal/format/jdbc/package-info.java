/**
 * The result of a database query, through JDBC. Start at {@code JdbcRecords}. It may call format
 * and support.
 */
@NullMarked
package roadcast.datasets.internal.format.jdbc;

import org.jspecify.annotations.NullMarked;
