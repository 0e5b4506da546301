package roadcast.datasets.internal.format.csv;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.support.CsvFields;

/** Writes a table as CSV in UTF-8, with a header. */
public final class CsvSink implements TableSink {
  private final Writer out;
  private final StringBuilder line = new StringBuilder();

  /** Each column's last time, with its cell. Times and names come many times over. */
  private final @Nullable LocalDateTime[] times;

  private final String[] timeCells;
  private final Map<String, String> textCells = new HashMap<>();
  private int column;

  /** Writes to a stream, which {@link #finish} closes. */
  public CsvSink(OutputStream bytes, List<Column> columns) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
    times = new LocalDateTime[columns.size()];
    timeCells = new String[columns.size()];
    out.write(CsvFields.row(columns.stream().map(Column::name).toArray()));
  }

  @Override
  public void time(LocalDateTime time) {
    if (!time.equals(times[column])) {
      times[column] = time;
      timeCells[column] = time.toString();
    }
    add(timeCells[column]);
  }

  @Override
  public void text(String text) {
    add(textCells.computeIfAbsent(text, CsvFields::text));
  }

  @Override
  public void whole(int value) {
    add(Integer.toString(value));
  }

  @Override
  public void number(float value) {
    add(CsvFields.number(value));
  }

  private void add(String cell) {
    line.append(column++ == 0 ? "" : ",").append(cell);
  }

  @Override
  public void endRow() throws IOException {
    out.append(line.append('\n'));
    line.setLength(0);
    column = 0;
  }

  @Override
  public void finish() throws IOException {
    out.close();
  }
}
