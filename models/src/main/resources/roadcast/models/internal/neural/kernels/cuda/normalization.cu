// Layer normalisation of x [step][node][sample][channel] over nodes and channels:
// y = z * gain + bias, where z = (x - mean) * precision, and gain and bias are [node][channel].
//
// A group is one step of one sample. Its quads are summed in chunks of 4 * THREADS, a block each,
// and a second kernel merges the chunks.

// This thread's quad n of its block's chunk. Its node is past the last if the chunk is short.
typedef struct {
  int node, row, column;
} Spot;

DEVICE int chunksOf(int nodes, int channels) {
  return ceilDiv(nodes * ceilDiv(channels, 4), 4 * THREADS);
}

DEVICE Spot spotOf(int nodes, int batch, int channels, int n) {
  int chunks = chunksOf(nodes, channels), group = BLOCK / chunks, quads = ceilDiv(channels, 4);
  int quad = (BLOCK % chunks * 4 + n) * THREADS + THREAD, node = quad / quads;
  Spot spot = {node, (group / batch * nodes + node) * batch + group % batch, quad % quads * 4};
  return spot;
}

// parts[group, chunk] = the count, the mean, and the sum of squares about that mean.
KERNEL(normMoments, int nodes, int batch, Matrix x, Matrix parts) {
  Quad values[4];
  int valid[4];
  float sum = 0, count = 0;
  FOUR (n) {
    Spot spot = spotOf(nodes, batch, x.columns, n);
    valid[n] = spot.node < nodes ? lesser(4, x.columns - spot.column) : 0;
    values[n] = valid[n] > 0 ? load(x, spot.row, spot.column) : splat(0);
  }
  FOUR (n) {
    count += valid[n];
    FOUR (i) sum += values[n].v[i];
  }
  count = blockSum(SHARED, count);
  float mean = blockSum(SHARED, sum) / count, squares = 0;
  FOUR (n)
    FOUR (i)
      if (i < valid[n]) squares += (values[n].v[i] - mean) * (values[n].v[i] - mean);
  Quad moments = {{count, mean, blockSum(SHARED, squares), 0}};
  if (THREAD == 0) store(parts, BLOCK, 0, moments);
}

// Merges each group's chunks, as Chan, Golub and LeVeque do, into its mean and its precision.
KERNEL(normMerge, int groups, int chunks, float epsilon, Matrix parts, Matrix mean,
       Matrix precision) {
  if (ITEM >= groups) return;
  float count = 0, centre = 0, squares = 0;
  for (int chunk = 0; chunk < chunks; chunk++) {
    Quad part = load(parts, ITEM * chunks + chunk, 0);
    float gap = part.v[1] - centre, share = part.v[0] / (count + part.v[0]);
    squares += part.v[2] + gap * gap * count * share;
    centre += gap * share;
    count += part.v[0];
  }
  mean.at[ITEM] = centre;
  precision.at[ITEM] = 1.0f / sqrtf(squares / count + epsilon);
}

// y = (x - mean[group]) * precision[group] * gain[node] + bias[node], on [rows][channels].
KERNEL(normApply, int rows, int nodes, int batch, Matrix x, Matrix mean, Matrix precision,
       Matrix gain, Matrix bias, Matrix y) {
  QUAD_OF(rows, x.columns);
  int node = row / batch % nodes, group = row / batch / nodes * batch + row % batch;
  Quad q = load(x, row, column), g = load(gain, node, column), b = load(bias, node, column);
  FOUR (i) q.v[i] = (q.v[i] - mean.at[group]) * precision.at[group] * g.v[i] + b.v[i];
  store(y, row, column, q);
}

// With g = dy * gain: parts[group, chunk] = the sums of g and of g * z.
KERNEL(normSlopes, int nodes, int batch, Matrix x, Matrix mean, Matrix precision, Matrix gain,
       Matrix dy, Matrix parts) {
  int group = BLOCK / chunksOf(nodes, x.columns);
  float plain = 0, weighted = 0;
  FOUR (n) {
    Spot spot = spotOf(nodes, batch, x.columns, n);
    if (spot.node < nodes) {
      Quad q = load(x, spot.row, spot.column), d = load(dy, spot.row, spot.column);
      Quad g = load(gain, spot.node, spot.column);
      FOUR (i) {
        float slope = ROUNDED_PRODUCT(d.v[i], g.v[i]);
        plain += slope;
        weighted += slope * ((q.v[i] - mean.at[group]) * precision.at[group]);
      }
    }
  }
  Quad sums = splat(0);
  sums.v[0] = blockSum(SHARED, plain);
  sums.v[1] = blockSum(SHARED, weighted);
  if (THREAD == 0) store(parts, BLOCK, 0, sums);
}

// slopes[group] = the means of g and of g * z.
KERNEL(normMergeSlopes, int groups, int chunks, float count, Matrix parts, Matrix slopes) {
  if (ITEM >= groups) return;
  Quad sum = splat(0);
  for (int chunk = 0; chunk < chunks; chunk++) {
    sum = plus(sum, load(parts, ITEM * chunks + chunk, 0));
  }
  FOUR (i) sum.v[i] /= count;
  store(slopes, ITEM, 0, sum);
}

// Replaces dy by dx = precision * (g - mean(g) - z * mean(g * z)). Each step's row of `parts` gets
// the sums over the samples of dy * z, as [node][channel], and then those of dy. A block takes
// 4 * SPAN channels of one node at one step, and 8 * THREADS shared floats.
KERNEL(normBackward, int nodes, int batch, Matrix x, Matrix mean, Matrix precision, Matrix gain,
       Matrix slopes, Matrix dy, Matrix parts) {
  int spans = ceilDiv(x.columns, 4 * SPAN), line = BLOCK / spans;
  int step = line / nodes, node = line % nodes, column = (BLOCK % spans * SPAN + THREAD % SPAN) * 4;
  Quad g = load(gain, node, column), dGain = splat(0), dBias = splat(0);
  for (int sample = LANE; sample < batch && column < x.columns; sample += LANES) {
    int row = line * batch + sample, group = step * batch + sample;
    Quad q = load(x, row, column), d = load(dy, row, column), means = load(slopes, group, 0);
    FOUR (i) {
      float z = (q.v[i] - mean.at[group]) * precision.at[group];
      dGain.v[i] += d.v[i] * z;
      dBias.v[i] += d.v[i];
      // g is rounded as it was for its mean, so that the two cancel where they should.
      float slope = ROUNDED_PRODUCT(d.v[i], g.v[i]);
      d.v[i] = precision.at[group] * (slope - means.v[0] - z * means.v[1]);
    }
    store(dy, row, column, d);
  }
  dGain = laneSum(SHARED, dGain);
  dBias = laneSum(SHARED + 4 * THREADS, dBias);
  if (LANE == 0) {
    store(slice(parts, node * x.columns, x.columns), step, column, dGain);
    store(slice(parts, (nodes + node) * x.columns, x.columns), step, column, dBias);
  }
}
