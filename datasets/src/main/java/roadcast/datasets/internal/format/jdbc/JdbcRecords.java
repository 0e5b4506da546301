package roadcast.datasets.internal.format.jdbc;

import java.io.InterruptedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.format.TypedCells;
import roadcast.datasets.internal.support.Require;

/** The rows of a query, fetched in batches within a read-only transaction that is rolled back. */
public final class JdbcRecords extends Records {
  private static final String QUERY = "data.query";
  private static final String URL = "data.url";

  /** A batch holds this many cells, however wide the rows are. */
  private static final int BATCH_CELLS = 100_000;

  private static final int FIRST_BATCH_ROWS = 100;

  /** What a driver must be told on connecting, in order to stream or to be read-only. */
  private static final Map<String, Map<String, String>> OPTIONS =
      Map.of(
          "jdbc:mysql:", Map.of("useCursorFetch", "true"),
          "jdbc:sqlite:", Map.of("open_mode", "1"),
          "jdbc:duckdb:", Map.of("duckdb.read_only", "true", "jdbc_stream_results", "true"));

  /** Strings, quoted names and comments, within which a semicolon ends nothing. */
  private static final Pattern QUOTED =
      Pattern.compile(
          "(?s)\\b[eE]'(?:[^'\\\\]|\\\\.|'')*+'|'[^']*'|\"[^\"]*\"|--[^\\r\\n]*|/\\*.*?\\*/|(\\$\\w*\\$).*?\\1");

  private final Login login;
  private final String query;
  private final Connection connection;
  private final List<JdbcCells.Cell> cells = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();
  private @Nullable ResultSet rows;

  /** Connects. The query is sent when the first row is asked for. */
  public JdbcRecords(String url, String query, Login login) {
    super(QUERY, Kind.COLUMNS);
    this.login = login;
    this.query = onlyStatement(query);
    connection = connect(url, login);
  }

  /**
   * The query without its closing semicolon. A "commit" among several would end the transaction.
   */
  private static String onlyStatement(String query) {
    String bare = QUOTED.matcher(query).replaceAll(quoted -> " ".repeat(quoted.group().length()));
    int end = (bare + ";").indexOf(';');
    Require.that(
        bare.substring(end).replace(';', ' ').isBlank(),
        QUERY,
        "it holds several statements",
        "Give one query");
    return query.substring(0, end);
  }

  private static Connection connect(String url, Login login) {
    try {
      DriverManager.getDriver(url);
    } catch (SQLException e) {
      throw new BadInputException(
          URL,
          "no JDBC driver takes this address",
          "Write it as jdbc:postgresql://HOST:PORT/DATABASE; for another kind of database, name its"
              + " driver's jar in ROADCAST_PLUGINS");
    }
    Properties properties = login.properties();
    OPTIONS.entrySet().stream()
        .filter(driver -> url.startsWith(driver.getKey()))
        .forEach(driver -> properties.putAll(driver.getValue()));
    try {
      return DriverManager.getConnection(url, properties);
    } catch (SQLException e) {
      throw refusal(
          URL,
          "the connection failed",
          e,
          login,
          "Check the address, and the variables " + Login.USER + " and " + Login.PASSWORD);
    }
  }

  /**
   * The driver's exception is not kept as the cause, since --debug would print all that it says.
   */
  private static BadInputException refusal(
      String key, String problem, SQLException cause, Login login, String remedy) {
    String said = login.conceal(String.valueOf(cause.getMessage())).strip();
    return new BadInputException(
        key,
        problem + " (" + said.replaceAll("\\s*\\R\\s*", "; ").replaceFirst("\\.$", "") + ")",
        remedy);
  }

  @Override
  public List<String> facts() {
    return TypedCells.leftOut(leftOut);
  }

  @Override
  public @Nullable List<String> next() throws InterruptedIOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    }
    line++;
    try {
      return rows == null ? header() : row(rows);
    } catch (SQLException e) {
      boolean disconnected = String.valueOf(e.getSQLState()).matches("(08|57P).*");
      throw disconnected
          ? refusal(URL, "the connection was lost", e, login, "Try again")
          : refusal(
              QUERY,
              "the database did not answer it",
              e,
              login,
              "Give a query that only reads, as in select at, sensor, speed from readings");
    }
  }

  private List<String> header() throws SQLException {
    connection.setReadOnly(true);
    // PostgreSQL streams only within a transaction.
    connection.setAutoCommit(false);
    Statement statement = connection.createStatement();
    statement.setFetchSize(FIRST_BATCH_ROWS);
    ResultSet result = statement.executeQuery(query);
    rows = result;
    ResultSetMetaData columns = result.getMetaData();
    List<String> names = new ArrayList<>();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      String name = TypedCells.text(columns.getColumnLabel(column));
      JdbcCells.of(columns, column)
          .ifPresentOrElse(
              cell -> {
                cells.add(cell);
                names.add(name);
              },
              () -> leftOut.add(name));
    }
    Require.that(
        !names.isEmpty(),
        QUERY,
        "it gives no column of numbers, times or text",
        "Select the time, the node and the reading");
    result.setFetchSize(Math.max(FIRST_BATCH_ROWS, BATCH_CELLS / columns.getColumnCount()));
    return names;
  }

  private @Nullable List<String> row(ResultSet result) throws SQLException {
    if (result.isClosed() || !result.next()) {
      // Some drivers throw when they are asked again after the last row.
      result.close();
      Require.that(line > 1, QUERY, "it gives no rows", "Check its conditions");
      return null;
    }
    List<String> row = new ArrayList<>(cells.size());
    for (JdbcCells.Cell cell : cells) {
      row.add(cell.of(result));
    }
    return row;
  }

  @Override
  public void close() {
    try (connection) {
      connection.rollback();
    } catch (SQLException e) {
      // A connection that is gone, or never began a transaction, has committed nothing.
    }
  }
}
