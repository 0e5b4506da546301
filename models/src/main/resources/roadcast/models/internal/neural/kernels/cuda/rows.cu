// Arithmetic along the rows of matrices [rows][columns]. A block takes LANES rows, and SPAN threads
// share each. Every kernel takes 2 * THREADS shared floats.

// Declares this thread's row. Past the last it has no columns, and still comes to each barrier.
#define ROW_OF(rows, matrix)                                                                       \
  int row = BLOCK * LANES + LANE, columns = row < rows ? matrix.columns : 0

// This thread's share of its row.
#define EACH(column) for (int column = THREAD % SPAN; column < columns; column += SPAN)

#define CELL(matrix, column) matrix.at[row * matrix.stride + column]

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
  EACH(column) largest = CELL(x, column) > largest ? CELL(x, column) : largest;
  largest = rowLargest(SHARED, largest);
  EACH(column) sum += expf(CELL(x, column) - largest);
  sum = rowSum(SHARED + THREADS, sum);
  EACH(column) CELL(y, column) = expf(CELL(x, column) - largest) / sum;
}

// g = y * (g - sum(g * y)).
KERNEL(softmaxBackward, int rows, Matrix y, Matrix g) {
  ROW_OF(rows, y);
  float sum = 0;
  EACH(column) sum += CELL(g, column) * CELL(y, column);
  sum = rowSum(SHARED, sum);
  EACH(column) CELL(g, column) = CELL(y, column) * (CELL(g, column) - sum);
}

// z = (x - mean) * precision, where precision [rows][1] = 1 / sqrt(variance + epsilon).
KERNEL(standardize, int rows, float epsilon, Matrix x, Matrix z, Matrix precision) {
  ROW_OF(rows, x);
  float sum = 0, squares = 0;
  EACH(column) sum += CELL(x, column);
  float mean = rowSum(SHARED, sum) / x.columns;
  EACH(column) squares += (CELL(x, column) - mean) * (CELL(x, column) - mean);
  float own = 1.0f / sqrtf(rowSum(SHARED + THREADS, squares) / x.columns + epsilon);
  EACH(column) CELL(z, column) = (CELL(x, column) - mean) * own;
  if (row < rows && THREAD % SPAN == 0) CELL(precision, 0) = own;
}

// g = precision * (g - mean(g) - z * mean(g * z)).
KERNEL(standardizeBackward, int rows, Matrix z, Matrix precision, Matrix g) {
  ROW_OF(rows, z);
  float plain = 0, weighted = 0;
  EACH(column) plain += CELL(g, column);
  EACH(column) weighted += CELL(g, column) * CELL(z, column);
  plain = rowSum(SHARED, plain) / z.columns;
  weighted = rowSum(SHARED + THREADS, weighted) / z.columns;
  EACH(column) CELL(g, column) -= plain + CELL(z, column) * weighted;
  EACH(column) CELL(g, column) *= CELL(precision, 0);
}
