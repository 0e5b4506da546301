package roadcast.datasets.internal.read.rows;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.DateTimes;
import roadcast.datasets.internal.support.Words;

/**
 * One row of a table, with its cells stripped of quotes and spaces. Columns count from 0.
 *
 * @param unit what the file's format calls a row: "line" or "row"
 */
public record Row(String file, String unit, long line, List<String> cells) {
  public Row with(List<String> others) {
    return new Row(file, unit, line, others);
  }

  public int width() {
    return cells.size();
  }

  /** A cell, which is empty beyond the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The cells that are not empty. */
  public List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  public boolean isEmpty() {
    return cells.stream().allMatch(String::isEmpty);
  }

  /** Refuses a title as a spreadsheet saves it: words, then empty cells to the table's width. */
  public void refuseTitle() {
    if (width() > 2
        && Cells.isText(cell(0))
        && DateTimes.parse(cell(0)).isEmpty()
        && cells.stream().skip(1).allMatch(String::isEmpty)) {
      throw error(Words.quote(cell(0)) + " looks like a title", "Remove the lines above the table");
    }
  }

  public boolean isNumber(int column) {
    return Cells.isNumber(cell(column));
  }

  /** The columns that this header calls by a {@linkplain Words#keyword keyword}. */
  public IntStream columnsNamed(Predicate<String> isKeyword) {
    return IntStream.range(0, width())
        .filter(column -> isKeyword.test(Words.keyword(cell(column))));
  }

  /** A cell's number, or NaN if it is marked as missing. */
  public double number(int column) {
    double value = Cells.value(cell(column));
    if (value == Cells.TEXT) {
      throw error(
          column,
          Words.quote(cell(column)) + " is not a number",
          "Write a plain number, or leave the cell empty");
    }
    return value;
  }

  /** The refusal of a row that is not as wide as the one that sets the table's width. */
  public BadInputException misfit(Row first) {
    return error(
        "it has "
            + Words.count(width(), "cell")
            + ", but "
            + first.position()
            + " has "
            + first.width(),
        width() < first.width()
            ? "Give every row the same number of cells; if it is the last, the file may be cut off"
            : "Give every row the same number of cells, and quote those that hold the separator");
  }

  /** A cell's number, which must be there. */
  public double requiredNumber(int column) {
    double value = number(column);
    if (Double.isNaN(value)) {
      throw error(column, "its number is missing", "Fill it in");
    }
    return value;
  }

  public String place() {
    return file + ", " + position();
  }

  /** As in "line 4". The names of typed columns come before row 1. */
  public String position() {
    return line == 0 ? "header" : unit + " " + line;
  }

  public String place(int column) {
    return place() + ", column " + (column + 1);
  }

  public BadInputException error(String problem, String remedy) {
    return new BadInputException(place(), problem, remedy);
  }

  public BadInputException error(int column, String problem, String remedy) {
    return new BadInputException(place(column), problem, remedy);
  }
}
