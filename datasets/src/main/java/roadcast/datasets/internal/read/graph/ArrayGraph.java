package roadcast.datasets.internal.read.graph;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.datasets.internal.format.npy.Npz;
import roadcast.datasets.internal.format.npy.NumberArray;
import roadcast.datasets.internal.format.npy.SparseNpz;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads a graph's matrix from .npy, .npz, SciPy's sparse .npz or a pickle. */
record ArrayGraph(String name, NodeNames nodes, ReadNotes notes) {
  /** The matrix, or nothing if the source is in none of these formats. */
  Optional<PairValues> read(InputFile source) throws IOException {
    String start = source.start();
    boolean npy = start.startsWith(Npy.SIGNATURE);
    boolean npz = Npz.recognises(start, name);
    if (!npy && !npz && !PickledMatrix.SIGNATURE.matcher(start).lookingAt()) {
      return Optional.empty();
    }
    Path file = source.file();
    if (npz) {
      return Optional.of(fromNpz(new Npz(file, name)));
    }
    try (InputStream bytes = Files.newInputStream(file)) {
      if (npy) {
        NumberArray matrix = Npy.open(name, bytes, OptionalLong.of(Files.size(file)));
        return Optional.of(pairs(matrix, List.of()));
      }
      PickledMatrix pickled = PickledMatrix.read(name, bytes);
      notes.tell(name, "it is a pickle, which is read as plain data and never run");
      return Optional.of(pairs(pickled.matrix(), pickled.names()));
    }
  }

  private PairValues fromNpz(Npz npz) throws IOException {
    List<String> keys = npz.keys();
    if (Npz.isSparse(keys)) {
      return pairs(new SparseNpz(npz));
    }
    Require.that(
        keys.size() == 1,
        name,
        "it holds " + Words.count(keys.size(), "array") + ", and a graph is one",
        "Save the matrix alone, with numpy.save");
    return npz.read(keys.get(0), matrix -> pairs(matrix, List.of()));
  }

  private PairValues pairs(NumberArray matrix, List<String> names) throws IOException {
    requireSquare(matrix.axes() == 2 && matrix.size(0) == matrix.size(1), matrix.shape());
    MatrixCells cells = cells(matrix.size(0), names);
    matrix.forEach((row, column, unused, value) -> add(cells, row, column, value));
    return cells.finish();
  }

  /** It gives what its dense form would: a stored 0 is no connection, and the diagonal is whole. */
  private PairValues pairs(SparseNpz matrix) throws IOException {
    int size = matrix.rows();
    requireSquare(size == matrix.columns(), size + " x " + matrix.columns());
    MatrixCells cells = cells(size, List.of());
    SortedMap<Long, Double> sums = new TreeMap<>();
    for (long node = 0; node < size; node++) {
      sums.put(node * size + node, 0.0);
    }
    matrix.forEach(
        (row, column, value) -> {
          if (value != 0) {
            sums.merge((long) row * size + column, value, Double::sum);
          }
        });
    sums.forEach((cell, value) -> add(cells, (int) (cell / size), (int) (cell % size), value));
    return cells.finish();
  }

  private void requireSquare(boolean square, String shape) {
    Require.that(
        square,
        name,
        "its shape is " + shape + ", which is no square matrix",
        "Give a row and a column per node, or save a list of edges as CSV");
  }

  private MatrixCells cells(int size, List<String> names) {
    notes.tell(name, "it is a matrix of " + Words.count(size, "node") + ", from row to column");
    int[] numbers = names.isEmpty() ? nodes.inOrder(size, name) : nodes.matchAll(names, name);
    return new MatrixCells(numbers, numbers);
  }

  private void add(MatrixCells cells, int row, int column, double value) {
    if (value < 0) {
      throw new BadInputException(
          name + ", cell [" + row + ", " + column + "]",
          (float) value + " is negative",
          "Give weights or distances, not a Laplacian, with 0 or inf where there is no connection");
    }
    cells.add(row, column, Float.isInfinite((float) value) ? Double.NaN : (float) value);
  }
}
