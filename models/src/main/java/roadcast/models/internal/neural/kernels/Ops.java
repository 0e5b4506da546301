package roadcast.models.internal.neural.kernels;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * Arithmetic on matrices, for one thread. Operands are [n][c] unless their shapes are given. The
 * result of a product must be contiguous; that of an element-wise operation may be one of its
 * operands.
 */
public interface Ops {
  /** Sets matrix = 0. */
  void zero(Matrix matrix);

  /** Sets to = from. */
  void copy(Matrix from, Matrix to);

  /** Sets to = to + from. */
  default void add(Matrix from, Matrix to) {
    sum(to, from, to);
  }

  /**
   * Hands the columns of a matrix out to some blocks, side by side. The last comes first, since the
   * taps of a convolution overlap.
   *
   * @param adding whether a block's share is added to what it holds
   */
  default void part(Matrix joined, List<Matrix> blocks, IntPredicate adding) {
    int first = joined.columns();
    for (int block = blocks.size() - 1; block >= 0; block--) {
      Matrix own = blocks.get(block);
      first -= own.columns();
      if (adding.test(block)) {
        add(joined.columns(first, own.columns()), own);
      } else {
        copy(joined.columns(first, own.columns()), own);
      }
    }
  }

  /** Sets out = a + b. */
  void sum(Matrix a, Matrix b, Matrix out);

  /** Sets out = a - b. */
  void subtract(Matrix a, Matrix b, Matrix out);

  /** Sets out = a * b + c, element by element. */
  void multiplyAdd(Matrix a, Matrix b, Matrix c, Matrix out);

  /** Sets out = (a - b) * c + d, element by element; out is none of b, c and d. */
  default void centreAndScale(Matrix a, Matrix b, Matrix c, Matrix d, Matrix out) {
    subtract(a, b, out);
    multiplyAdd(out, c, d, out);
  }

  /** Sets out = a * b, element by element. */
  void multiply(Matrix a, Matrix b, Matrix out);

  /** Sets y = factor * x + shift. */
  void scale(Matrix x, double factor, double shift, Matrix y);

  /** Sets y = 1 / sqrt(x). */
  void inverseRoot(Matrix x, Matrix y);

  /** Sets each row of y to exp(x) / sum(exp(x)). Both are contiguous, and they differ. */
  void softmax(Matrix x, Matrix y);

  /** Replaces each row of the gradient g by y * (g - sum(g * y)), as {@link #softmax} needs. */
  void softmaxBackward(Matrix y, Matrix gradient);

  /**
   * Sets each row of z to (x - mean) * precision, and its precision [n][1] to 1 / sqrt(variance +
   * {@link Normalization#EPSILON}). All are contiguous, and they differ.
   */
  void standardize(Matrix x, Matrix z, Matrix precision);

  /**
   * Replaces each row of the gradient g by precision * (g - mean(g) - z * mean(g * z)), as {@link
   * #standardize} needs.
   */
  void standardizeBackward(Matrix z, Matrix precision, Matrix gradient);

  /** Sets out [n][c] = a [n][k] b [k][c]. */
  void product(Matrix a, Matrix b, Matrix out);

  /** Adds a [n][k] b [k][c] to out [n][c]. */
  void addProduct(Matrix a, Matrix b, Matrix out);

  /** Sets out [n][c] = x [n][k] weights [k][c] + bias [1][c]. */
  void affine(Matrix x, Matrix weights, Matrix bias, Matrix out);

  /** Adds the sum of all rows of a matrix to sums [1][c]. */
  void addRows(Matrix matrix, Matrix sums);

  /** Adds row [1][c] to every row of a matrix. */
  default void addToRows(Matrix row, Matrix matrix) {
    add(row.repeated(matrix.rows()), matrix);
  }

  /** Sets out[i] = table[indices[i]], for whole numbers [n][1] and a table [entries][c]. */
  void gather(Matrix indices, Matrix table, Matrix out);

  /** Adds rows[i] to table[indices[i]], which is the gradient of {@link #gather}. */
  void scatterAdd(Matrix indices, Matrix rows, Matrix table);

  /** Sets y = 1 / (1 + exp(-x)). */
  void sigmoid(Matrix x, Matrix y);

  /** Sets dx = dy * y * (1 - y). */
  void sigmoidBackward(Matrix y, Matrix dy, Matrix dx);

  /** Sets y = tanh(x). */
  void tanh(Matrix x, Matrix y);

  /** Sets dx = dy * (1 - y * y). */
  void tanhBackward(Matrix y, Matrix dy, Matrix dx);

  /** Sets matrix = max(matrix, 0). */
  void relu(Matrix matrix);

  /** Sets the gradient to 0 wherever a ReLU's output was 0. */
  void reluBackward(Matrix output, Matrix gradient);

  /**
   * STGCN's gate, the gated linear unit of <a href="https://arxiv.org/abs/1612.08083">Dauphin et
   * al. (2017)</a>. For pq [n][2c] = [P Q], sets s = sigmoid(Q) and then y = P * s; s and y may be
   * one matrix.
   */
  void gate(Matrix pq, Matrix s, Matrix y);

  /** Sets dpq [n][2c] = [dy * s, dy * y * (1 - s)], the gradient of {@link #gate}. */
  void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq);

  /**
   * WaveNet's gate. For pq [n][2c] = [P Q], sets f = tanh(P), s = sigmoid(Q) and then y = f * s.
   */
  default void tanhGate(Matrix pq, Matrix f, Matrix s, Matrix y) {
    tanh(pq.columns(0, y.columns()), f);
    sigmoid(pq.columns(y.columns(), y.columns()), s);
    multiply(f, s, y);
  }

  /**
   * Sets dpq [n][2c] = [dy * s * (1 - f * f), dy * f * s * (1 - s)], as {@link #tanhGate} needs.
   */
  default void tanhGateBackward(Matrix dy, Matrix f, Matrix s, Matrix dpq) {
    Matrix dp = dpq.columns(0, dy.columns());
    Matrix dq = dpq.columns(dy.columns(), dy.columns());
    multiply(dy, s, dp);
    tanhBackward(f, dp, dp);
    multiply(dy, f, dq);
    sigmoidBackward(s, dq, dq);
  }

  /** A GRU's gates: [r u] = sigmoid(z) for z [n][2c], and reset = r * h. */
  default void gruGates(Matrix z, Matrix h, Matrix r, Matrix u, Matrix reset) {
    int units = h.columns();
    sigmoid(z.columns(0, units), r);
    sigmoid(z.columns(units, units), u);
    multiply(r, h, reset);
  }

  /** A GRU's next state: replaces c by tanh(c), and then sets next = u * h + (1 - u) * c. */
  default void gruState(Matrix c, Matrix h, Matrix u, Matrix next) {
    tanh(c, c);
    subtract(h, c, next);
    multiplyAdd(next, u, c, next);
  }

  /** Sets dc = dNext * (1 - u) * (1 - c * c), the gradient before {@link #gruState}'s tanh. */
  default void gruStateBackward(Matrix dNext, Matrix u, Matrix c, Matrix dc) {
    multiply(dNext, u, dc);
    subtract(dNext, dc, dc);
    tanhBackward(c, dc, dc);
  }

  /** What one step of a GRU keeps for the backward pass. */
  record GruStep(Matrix h, Matrix r, Matrix u, Matrix c) {}

  /**
   * Sets dz [n][2c] = [dReset * h * r * (1 - r), dNext * (h - c) * u * (1 - u)], and dh = dReset *
   * r + dNext * u, which is what h gets other than through the products.
   */
  default void gruGatesBackward(GruStep step, Matrix dReset, Matrix dNext, Matrix dz, Matrix dh) {
    int units = dh.columns();
    multiply(dReset, step.h(), dh);
    sigmoidBackward(step.r(), dh, dz.columns(0, units));
    subtract(step.h(), step.c(), dh);
    multiply(dh, dNext, dh);
    sigmoidBackward(step.u(), dh, dz.columns(units, units));
    multiply(dReset, step.r(), dh);
    multiplyAdd(dNext, step.u(), dh, dh);
  }
}
