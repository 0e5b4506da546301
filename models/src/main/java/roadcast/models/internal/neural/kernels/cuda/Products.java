package roadcast.models.internal.neural.kernels.cuda;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.Workspace;

/**
 * A layer's products, on inputs that lie in blocks of columns of any widths: y = [X1 X2 ...] W + b,
 * and its gradients.
 */
final class Products {
  /** With more weights than these, a layer takes plain products, which need no bands. */
  private static final int MOST_WEIGHTS = 512 * 512;

  /** What the parts of a weights' gradient will be added to. */
  private record Total(Matrix weights, Matrix bias, TiledProducts.Bands bands) {}

  private final Workspace workspace;
  private final CudaOps ops;
  private final TiledProducts tiled;

  /** Each band's part of a gradient, while {@link #accumulate} puts off adding them up. */
  private @Nullable Map<Total, Matrix> pending;

  Products(TiledProducts tiled, Workspace workspace, CudaOps ops) {
    this.tiled = tiled;
    this.workspace = workspace;
    this.ops = ops;
  }

  /** Some blocks that one launch takes, with their rows of the weights. */
  private record Group(int first, List<Matrix> blocks, Matrix weights) {
    boolean isLarge() {
      return blocks.size() == 1 && weights.length() > MOST_WEIGHTS;
    }
  }

  private static List<Group> groups(List<Matrix> blocks, Matrix weights, boolean singly) {
    boolean large = blocks.stream().anyMatch(x -> x.columns() * weights.columns() > MOST_WEIGHTS);
    int most = singly || large ? 1 : Launch.MOST_JOINED;
    List<Group> groups = new ArrayList<>();
    int row = 0;
    for (int first = 0; first < blocks.size(); first += most) {
      List<Matrix> some = blocks.subList(first, Math.min(blocks.size(), first + most));
      groups.add(new Group(first, some, weights.rows(row, Tile.width(some))));
      row += Tile.width(some);
    }
    return groups;
  }

  /** Sets out = X weights + bias. */
  void affine(List<Matrix> x, Matrix weights, Matrix bias, Matrix out) {
    for (Group group : groups(x, weights, false)) {
      boolean first = group.first() == 0;
      if (group.isLarge()) {
        ops.multiply(group.blocks().get(0), group.weights(), !first, out);
        if (first) {
          ops.addToRows(bias, out);
        }
      } else {
        tiled.affine(
            group.blocks(), group.weights(), first ? bias : bias.columns(0, 0), !first, out);
      }
    }
  }

  /**
   * Finds the gradient of each block of X.
   *
   * @param adding whether that of a block is added to what it holds
   */
  void inputGradients(Matrix dOut, Matrix weights, List<Matrix> dx, IntPredicate adding) {
    // The taps of a convolution overlap. They then go one by one, the last first.
    boolean overlapping = dx.stream().map(Matrix::storage).distinct().count() < dx.size();
    if (overlapping && 4 * dx.get(0).columns() <= dOut.columns()) {
      partedGradients(dOut, weights, dx, adding);
      return;
    }
    List<Group> groups = groups(dx, weights, overlapping);
    Collections.reverse(groups);
    for (Group group : groups) {
      if (group.isLarge()) {
        ops.multiply(dOut, group.weights().t(), adding.test(group.first()), group.blocks().get(0));
        continue;
      }
      int mask = 0;
      for (int block = 0; block < group.blocks().size(); block++) {
        mask |= adding.test(group.first() + block) ? 1 << block : 0;
      }
      tiled.inputGradient(dOut, group.weights(), mask, group.blocks());
    }
  }

  /** For narrow blocks, parting one result costs less than reading dOut again for each. */
  private void partedGradients(Matrix dOut, Matrix weights, List<Matrix> dx, IntPredicate adding) {
    Matrix joined = workspace.take(dOut.rows(), Tile.width(dx));
    inputGradients(dOut, weights.rows(0, joined.columns()), List.of(joined), block -> false);
    ops.part(joined, dx, adding);
    workspace.give(joined.storage());
  }

  /**
   * Adds X' dOut to the gradient of the weights, and the sum of dOut's rows to that of the bias.
   */
  void addParameterGradients(List<Matrix> x, Matrix dOut, Matrix dWeights, Matrix dBias) {
    for (Group group : groups(x, dWeights, false)) {
      boolean first = group.first() == 0;
      if (group.isLarge()) {
        ops.addProduct(group.blocks().get(0).t(), dOut, group.weights());
        if (first) {
          ops.addRows(dOut, dBias);
        }
      } else {
        Total total =
            new Total(
                group.weights(),
                first ? dBias : dBias.columns(0, 0),
                tiled.bands(group.blocks(), dOut));
        addInBands(group.blocks(), dOut, total);
      }
    }
  }

  private void addInBands(List<Matrix> x, Matrix dOut, Total total) {
    TiledProducts.Bands bands = total.bands();
    Matrix begun = pending == null ? null : pending.get(total);
    Matrix parts =
        begun == null ? workspace.take(bands.count(), (Tile.width(x) + 1) * dOut.columns()) : begun;
    tiled.weightGradient(bands, x, dOut, begun != null, parts);
    if (pending == null) {
      addUp(total, parts);
    } else {
      pending.put(total, parts);
    }
  }

  private void addUp(Total total, Matrix parts) {
    Matrix weights = total.weights().reshape(total.weights().length());
    List<Matrix> both = List.of(weights, total.bias());
    ops.addRows(parts.columns(0, Tile.width(both)), both);
    workspace.give(parts.storage());
  }

  /** Lets the bands' parts grow over all steps of a recurrent layer, and adds them up once. */
  void accumulate(Runnable work) {
    Map<Total, Matrix> outer = pending;
    Map<Total, Matrix> own = new LinkedHashMap<>();
    pending = own;
    try {
      work.run();
    } finally {
      pending = outer;
    }
    own.forEach(this::addUp);
  }
}
