// Products with sparse matrices: along the nodes of a road graph, and with blocks on a diagonal.

// A place is a node times TERMS, plus one of the terms that lie side by side as its channels.
#define TERMS 32

// Adds some entries' weights times their quads of x, which has a row for each node. They go eight
// at a time, so that their loads are under way together.
DEVICE Quad addEntries(Quad sum, bool aligned, int start, int end, Matrix sources, Matrix weights,
                       int channels, Matrix x) {
  ROLLED for (int first = start; first < end; first += 8) {
    unsigned from[8];
    float weight[8];
    Quad value[8];
    UNROLL for (int n = 0; n < 8; n++) {
      int entry = lesser(first + n, end - 1);
      from[n] = ((GLOBAL unsigned *)sources.at)[entry];
      weight[n] = weights.at[entry];
    }
    UNROLL for (int n = 0; n < 8; n++) {
      int offset = from[n] / TERMS * x.stride + from[n] % TERMS * channels;
      Matrix own = slice(x, offset, x.columns);
      FOUR (i) value[n].v[i] = !aligned && i < own.columns ? own.at[i] : 0.0f;
      if (aligned) value[n] = unpack(*(GLOBAL float4 *)own.at);
    }
    UNROLL for (int n = 0; n < 8; n++) {
      if (first + n < end)
        FOUR (i) sum.v[i] += weight[n] * value[n].v[i];
    }
  }
  return sum;
}

// out[step][place of row r][sample] = the sum, over that row's entries e, of weights[e] *
// x[step][sources[e]][sample]. Row r has the entries from starts[r] up to starts[r + 1]. x and out
// have a row for each step, node and sample; they may be one matrix if no term is in both roles.
KERNEL(sparseProduct, int steps, int rows, int batch, int channels, Matrix places, Matrix starts,
       Matrix sources, Matrix weights, int xNodes, Matrix x, int adding, int outNodes, Matrix out) {
  // A warp takes 32 quads of one row, and a block the same quads of neighbouring rows, which often
  // have sources in common.
  int quads = ceilDiv(channels, 4), runs = ceilDiv(batch * quads, WARP_THREADS);
  int warp = BLOCK * (THREADS / WARP_THREADS) + WARP, row = warp % rows, run = warp / rows;
  int step = run / runs, quad = run % runs * WARP_THREADS + THREAD % WARP_THREADS;
  int sample = quad / quads, column = quad % quads * 4;
  if (step >= steps || sample >= batch) return;
  int place = ((GLOBAL int *)places.at)[row];
  int start = ((GLOBAL int *)starts.at)[row], end = ((GLOBAL int *)starts.at)[row + 1];
  Matrix target = slice(out, place % TERMS * channels, channels);
  int targetRow = (step * outNodes + place / TERMS) * batch + sample;
  Quad sum = adding ? load(target, targetRow, column) : splat(0);
  Matrix own = slice(x, (step * xNodes * batch + sample) * x.stride + column, channels - column);
  own.stride *= batch;
  if ((((size_t)x.at | 4 * (x.stride | channels)) & 15) == 0) {
    sum = addEntries(sum, true, start, end, sources, weights, channels, own);
  } else {
    sum = addEntries(sum, false, start, end, sources, weights, channels, own);
  }
  store(target, targetRow, column, sum);
}

// D is block-diagonal. `stored` holds its blocks on top of each other, block b in the rows from
// starts[b] up to starts[b + 1], and owners[i] is the block of row i.

// even [rows][blocks * width] += ragged [rows][rows of D] D.
KERNEL(blocksToEven, int rows, Matrix starts, Matrix ragged, Matrix stored, Matrix even) {
  int row = ITEM / even.columns, column = ITEM % even.columns, block = column / stored.columns;
  if (row >= rows) return;
  GLOBAL int *start = (GLOBAL int *)starts.at + block;
  float sum = 0;
  for (int i = start[0]; i < start[1]; i++) {
    sum +=
        ragged.at[row * ragged.stride + i] * stored.at[i * stored.stride + column % stored.columns];
  }
  even.at[row * even.stride + column] += sum;
}

// ragged [rows][rows of D] += even [rows][blocks * width] D'.
KERNEL(blocksToRagged, int rows, Matrix owners, Matrix even, Matrix stored, Matrix ragged) {
  int row = ITEM / ragged.columns, i = ITEM % ragged.columns;
  if (row >= rows) return;
  GLOBAL float *own = even.at + row * even.stride + ((GLOBAL int *)owners.at)[i] * stored.columns;
  float sum = 0;
  for (int j = 0; j < stored.columns; j++) sum += own[j] * stored.at[i * stored.stride + j];
  ragged.at[row * ragged.stride + i] += sum;
}

// stored [rows of D][width] += the diagonal blocks of ragged' even. A block of threads takes SPAN
// quads of `stored`.
KERNEL(blocksToStored, int rows, Matrix owners, Matrix ragged, Matrix even, Matrix stored) {
  int quads = ceilDiv(stored.columns, 4), quad = BLOCK * SPAN + THREAD % SPAN;
  int i = quad / quads, column = quad % quads * 4;
  Quad sum = splat(0);
  if (i < ragged.columns) {
    Matrix own = slice(even, ((GLOBAL int *)owners.at)[i] * stored.columns, stored.columns);
    for (int row = LANE; row < rows; row += LANES) {
      float factor = ragged.at[row * ragged.stride + i];
      Quad q = load(own, row, column);
      FOUR (j) sum.v[j] += factor * q.v[j];
    }
  }
  sum = laneSum(SHARED, sum);
  if (LANE == 0 && i < ragged.columns) store(stored, i, column, plus(sum, load(stored, i, column)));
}
