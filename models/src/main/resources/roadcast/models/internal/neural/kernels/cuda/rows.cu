// Arithmetic along the rows of matrices [rows][columns]. A block takes LANES rows, and SPAN threads
// share each. Every kernel takes 2 * THREADS shared floats.

// Declares this thread's row. Past the last it has no columns, and still comes to each barrier.
#define ROW_OF(rows, matrix)                                                                       \
  int row = BLOCK * LANES + LANE, columns = row < rows ? matrix.columns : 0

// This thread's quads of its row.
#define EACH(column) for (int column = THREAD % SPAN * 4; column < columns; column += 4 * SPAN)

DEVICE float totalOf(Quad q) { return (q.v[0] + q.v[1]) + (q.v[2] + q.v[3]); }

// x - centre, with 0 past the last column.
DEVICE Quad centred(Matrix x, int row, int column, float centre) {
  Quad q = load(x, row, column);
  FOUR (i) q.v[i] = column + i < x.columns ? q.v[i] - centre : 0.0f;
  return q;
}

// The same for exp(x - centre).
DEVICE Quad raised(Matrix x, int row, int column, float centre) {
  Quad q = load(x, row, column);
  FOUR (i) q.v[i] = column + i < x.columns ? expf(q.v[i] - centre) : 0.0f;
  return q;
}

// Gives each thread the sum over those that share its row. It takes THREADS shared floats.
DEVICE float rowSum(LOCAL float *room, float value) {
  room[THREAD] = value;
  BARRIER();
  float total = 0;
  UNROLL for (int i = 0; i < SPAN; i++) total += room[LANE * SPAN + i];
  return total;
}

// The same for their largest value.
DEVICE float rowLargest(LOCAL float *room, float value) {
  room[THREAD] = value;
  BARRIER();
  UNROLL for (int i = 0; i < SPAN; i++) {
    value = room[LANE * SPAN + i] > value ? room[LANE * SPAN + i] : value;
  }
  return value;
}

// y = exp(x) / sum(exp(x)).
KERNEL(softmax, int rows, Matrix x, Matrix y) {
  ROW_OF(rows, x);
  float largest = -3e38f, sum = 0;
  EACH(column) {
    Quad q = load(x, row, column);
    FOUR (i) largest = column + i < columns && q.v[i] > largest ? q.v[i] : largest;
  }
  largest = rowLargest(SHARED, largest);
  EACH(column) sum += totalOf(raised(x, row, column, largest));
  Quad share = splat(1 / rowSum(SHARED + THREADS, sum));
  EACH(column) store(y, row, column, times(raised(x, row, column, largest), share));
}

// g = y * (g - sum(g * y)).
KERNEL(softmaxBackward, int rows, Matrix y, Matrix g) {
  ROW_OF(rows, y);
  float sum = 0;
  EACH(column) sum += totalOf(times(load(g, row, column), load(y, row, column)));
  sum = rowSum(SHARED, sum);
  EACH(column) store(g, row, column, times(load(y, row, column), centred(g, row, column, sum)));
}

// z = (x - mean) * precision, where precision [rows][1] = 1 / sqrt(variance + epsilon).
KERNEL(standardize, int rows, float epsilon, Matrix x, Matrix z, Matrix precision) {
  ROW_OF(rows, x);
  float sum = 0, squares = 0;
  EACH(column) sum += totalOf(load(x, row, column));
  float mean = rowSum(SHARED, sum) / x.columns;
  EACH(column) {
    Quad q = centred(x, row, column, mean);
    squares += totalOf(times(q, q));
  }
  float own = 1.0f / sqrtf(rowSum(SHARED + THREADS, squares) / x.columns + epsilon);
  EACH(column) store(z, row, column, times(centred(x, row, column, mean), splat(own)));
  if (row < rows && THREAD % SPAN == 0) precision.at[row * precision.stride] = own;
}

// g = precision * (g - mean(g) - z * mean(g * z)).
KERNEL(standardizeBackward, int rows, Matrix z, Matrix precision, Matrix g) {
  ROW_OF(rows, z);
  float plain = 0, weighted = 0;
  EACH(column) {
    Quad q = load(g, row, column);
    plain += totalOf(q);
    weighted += totalOf(times(q, load(z, row, column)));
  }
  plain = rowSum(SHARED, plain) / z.columns;
  weighted = rowSum(SHARED + THREADS, weighted) / z.columns;
  EACH(column) {
    Quad q = plus(centred(g, row, column, plain), times(load(z, row, column), splat(-weighted)));
    store(g, row, column, times(q, splat(precision.at[row * precision.stride])));
  }
}
