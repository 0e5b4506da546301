package roadcast.datasets.internal.format.jdbc;

import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.OffsetDateTime;
import java.util.Optional;
import roadcast.datasets.internal.format.TypedCells;

/** Writes the values of a result's columns as cells. */
final class JdbcCells {
  /** SQL Server's type for a time with an offset. */
  private static final int DATETIMEOFFSET = -155;

  private JdbcCells() {}

  /** One column's cell in the current row. SQL's null is an empty cell. */
  interface Cell {
    String of(ResultSet row) throws SQLException;
  }

  /** Empty for a column of bytes, lists or structures. */
  static Optional<Cell> of(ResultSetMetaData columns, int column) throws SQLException {
    // PostgreSQL reports these as plain timestamps, and would write them in this machine's zone.
    int type =
        "timestamptz".equals(columns.getColumnTypeName(column))
            ? Types.TIMESTAMP_WITH_TIMEZONE
            : columns.getColumnType(column);
    // A string of several bits is no flag.
    boolean bits =
        "bit".equalsIgnoreCase(columns.getColumnTypeName(column))
            && columns.getPrecision(column) != 1;
    return switch (bits ? Types.VARCHAR : type) {
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> Optional.empty();
      case Types.ARRAY, Types.STRUCT, Types.SQLXML -> Optional.empty();
      case Types.TIMESTAMP_WITH_TIMEZONE, DATETIMEOFFSET ->
          Optional.of(
              row -> {
                OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
                return time == null ? "" : time.toString();
              });
      case Types.BOOLEAN, Types.BIT ->
          Optional.of(
              row -> {
                boolean flag = row.getBoolean(column);
                return row.wasNull() ? "" : String.valueOf(flag);
              });
      default ->
          Optional.of(
              row -> {
                String text = row.getString(column);
                return text == null ? "" : TypedCells.text(text);
              });
    };
  }
}
