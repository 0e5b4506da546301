package roadcast.datasets.internal.read;

import java.util.List;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Words;

/** One row of a table, with its cells stripped of quotes and spaces. Columns count from 0. */
record Row(String file, long line, List<String> cells) {
  int width() {
    return cells.size();
  }

  String cell(int column) {
    return cells.get(column);
  }

  boolean isEmpty() {
    return cells.stream().allMatch(String::isEmpty);
  }

  /** Refuses a title as a spreadsheet saves it: words, then empty cells to the table's width. */
  void refuseTitle() {
    if (width() > 2
        && Cells.isText(cell(0))
        && Times.parse(cell(0)).isEmpty()
        && cells.stream().skip(1).allMatch(String::isEmpty)) {
      throw error(Words.quote(cell(0)) + " looks like a title", "Remove the lines above the table");
    }
  }

  /** A cell's number, or NaN if it is marked as missing. */
  double number(int column) {
    double value = Cells.value(cell(column));
    if (value == Cells.TEXT) {
      throw error(
          column,
          Words.quote(cell(column)) + " is not a number",
          "Write a plain number with a decimal point, or leave the cell empty");
    }
    return value;
  }

  /** A cell's number, which must be there. */
  double requiredNumber(int column) {
    double value = number(column);
    if (Double.isNaN(value)) {
      throw error(column, "its number is missing", "Fill it in");
    }
    return value;
  }

  String place() {
    return file + ", line " + line;
  }

  String place(int column) {
    return place() + ", column " + (column + 1);
  }

  BadInputException error(String problem, String remedy) {
    return new BadInputException(place(), problem, remedy);
  }

  BadInputException error(int column, String problem, String remedy) {
    return new BadInputException(place(column), problem, remedy);
  }
}
