// Arithmetic on each value of matrices [rows][columns]. A thread takes one quad, and reads all its
// operands before it writes, so a result may be one of them.

// Declares this thread's row and column, and ends the threads that are left over.
#define QUAD_OF(rows, columns)                                                                     \
  int quads = ceilDiv(columns, 4), row = ITEM / quads, column = ITEM % quads * 4;                  \
  if (row >= rows) return

// Defines out = formula(a, b, c), of which only the first `arity` operands are read.
#define MAP(name, arity, formula)                                                                  \
  DEVICE float name##Of(float a, float b, float c) { return (formula); }                           \
  KERNEL(name, int rows, Matrix first, Matrix second, Matrix third, Matrix out) {                  \
    QUAD_OF(rows, out.columns);                                                                    \
    Quad a = arity > 0 ? load(first, row, column) : splat(0);                                      \
    Quad b = arity > 1 ? load(second, row, column) : splat(0);                                     \
    Quad c = arity > 2 ? load(third, row, column) : splat(0);                                      \
    FOUR (i) a.v[i] = name##Of(a.v[i], b.v[i], c.v[i]);                                            \
    store(out, row, column, a);                                                                    \
  }

// clang-format off
MAP(mapZero, 0, 0.0f)
MAP(mapCopy, 1, a)
MAP(mapSum, 2, a + b)
MAP(mapSubtract, 2, a - b)
MAP(mapMultiply, 2, a * b)
MAP(mapMultiplyAdd, 3, a * b + c)
MAP(mapSigmoid, 1, sigmoid(a))
MAP(mapSigmoidBackward, 2, b * a * (1 - a))
MAP(mapTanh, 1, tanhf(a))
MAP(mapTanhBackward, 2, b * (1 - a * a))
MAP(mapRelu, 1, a < 0 ? 0.0f : a)
MAP(mapReluBackward, 2, a > 0 ? b : 0.0f)
MAP(mapInverseRoot, 1, 1.0f / sqrtf(a))
// clang-format on

// y = factor * x + shift.
KERNEL(scaleAndShift, int rows, float factor, float shift, Matrix x, Matrix y) {
  QUAD_OF(rows, y.columns);
  Quad q = load(x, row, column);
  FOUR (i) q.v[i] = factor * q.v[i] + shift;
  store(y, row, column, q);
}

// out = (a - b) * c + d.
KERNEL(centreAndScale, int rows, Matrix a, Matrix b, Matrix c, Matrix d, Matrix out) {
  QUAD_OF(rows, out.columns);
  Quad q = load(a, row, column), centre = load(b, row, column);
  Quad factor = load(c, row, column), shift = load(d, row, column);
  FOUR (i) q.v[i] = (q.v[i] - centre.v[i]) * factor.v[i] + shift.v[i];
  store(out, row, column, q);
}

// STGCN's gate, for GatedTemporalConv. For pq [rows][2c] = [P Q]: s = sigmoid(Q), and y = P * s,
// both [rows][c]. If s is y, it ends as y.
KERNEL(gate, int rows, Matrix pq, Matrix s, Matrix y) {
  QUAD_OF(rows, y.columns);
  Quad p = load(slice(pq, 0, y.columns), row, column);
  Quad q = load(slice(pq, y.columns, y.columns), row, column);
  FOUR (i) {
    q.v[i] = sigmoid(q.v[i]);
    p.v[i] *= q.v[i];
  }
  store(s, row, column, q);
  store(y, row, column, p);
}

// dpq [rows][2c] = [dy * s, dy * y * (1 - s)], where dy, s and y are [rows][c].
KERNEL(gateBackward, int rows, Matrix dy, Matrix s, Matrix y, Matrix dpq) {
  QUAD_OF(rows, y.columns);
  Quad d = load(dy, row, column), dp = load(s, row, column), dq = load(y, row, column);
  FOUR (i) {
    dq.v[i] *= d.v[i] * (1 - dp.v[i]);
    dp.v[i] *= d.v[i];
  }
  store(slice(dpq, 0, y.columns), row, column, dp);
  store(slice(dpq, y.columns, y.columns), row, column, dq);
}

// WaveNet's gate. For pq [rows][2c] = [P Q]: f = tanh(P), s = sigmoid(Q) and y = f * s, all
// [rows][c]. If f is y, it ends as y.
KERNEL(tanhGate, int rows, Matrix pq, Matrix f, Matrix s, Matrix y) {
  QUAD_OF(rows, y.columns);
  Quad p = load(slice(pq, 0, y.columns), row, column);
  Quad q = load(slice(pq, y.columns, y.columns), row, column);
  FOUR (i) {
    p.v[i] = tanhf(p.v[i]);
    q.v[i] = sigmoid(q.v[i]);
  }
  store(f, row, column, p);
  store(s, row, column, q);
  store(y, row, column, times(p, q));
}

// dpq [rows][2c] = [dy * s * (1 - f^2), dy * f * s * (1 - s)], where dy, f and s are [rows][c].
KERNEL(tanhGateBackward, int rows, Matrix dy, Matrix f, Matrix s, Matrix dpq) {
  QUAD_OF(rows, dy.columns);
  Quad fs = load(f, row, column), ss = load(s, row, column);
  Quad dp = times(load(dy, row, column), ss), dq = times(dp, fs);
  FOUR (i) {
    dp.v[i] *= 1 - fs.v[i] * fs.v[i];
    dq.v[i] *= 1 - ss.v[i];
  }
  store(slice(dpq, 0, dy.columns), row, column, dp);
  store(slice(dpq, dy.columns, dy.columns), row, column, dq);
}

// A GRU's gates: [r u] = sigmoid(z), and reset = r * h. z is [rows][2c]; the rest are [rows][c].
KERNEL(gruGates, int rows, Matrix z, Matrix h, Matrix r, Matrix u, Matrix reset) {
  QUAD_OF(rows, h.columns);
  Quad rs = load(slice(z, 0, h.columns), row, column);
  Quad us = load(slice(z, h.columns, h.columns), row, column);
  Quad hs = load(h, row, column);
  FOUR (i) {
    rs.v[i] = sigmoid(rs.v[i]);
    us.v[i] = sigmoid(us.v[i]);
    hs.v[i] *= rs.v[i];
  }
  store(r, row, column, rs);
  store(u, row, column, us);
  store(reset, row, column, hs);
}

// c = tanh(c), and then next = u * h + (1 - u) * c. All are [rows][units].
KERNEL(gruState, int rows, Matrix c, Matrix h, Matrix u, Matrix next) {
  QUAD_OF(rows, h.columns);
  Quad cs = load(c, row, column), hs = load(h, row, column), us = load(u, row, column);
  FOUR (i) {
    cs.v[i] = tanhf(cs.v[i]);
    hs.v[i] = (hs.v[i] - cs.v[i]) * us.v[i] + cs.v[i];
  }
  store(c, row, column, cs);
  store(next, row, column, hs);
}

// dc = dNext * (1 - u) * (1 - c^2).
MAP(mapGruStateBackward, 3, (1 - b) * (1 - c * c) * a)

// dz = [dReset * h * r * (1 - r), dNext * (h - c) * u * (1 - u)], and dh = dReset * r + dNext * u.
// dz is [rows][2 * units]; the rest are [rows][units].
KERNEL(gruGatesBackward, int rows, Matrix h, Matrix r, Matrix u, Matrix c, Matrix dReset,
       Matrix dNext, Matrix dz, Matrix dh) {
  QUAD_OF(rows, h.columns);
  Quad hs = load(h, row, column), rs = load(r, row, column), us = load(u, row, column);
  Quad cs = load(c, row, column), dr = load(dReset, row, column), du = load(dNext, row, column);
  Quad direct;
  FOUR (i) {
    direct.v[i] = dr.v[i] * rs.v[i] + du.v[i] * us.v[i];
    dr.v[i] *= hs.v[i] * rs.v[i] * (1 - rs.v[i]);
    du.v[i] *= (hs.v[i] - cs.v[i]) * us.v[i] * (1 - us.v[i]);
  }
  store(slice(dz, 0, h.columns), row, column, dr);
  store(slice(dz, h.columns, h.columns), row, column, du);
  store(dh, row, column, direct);
}

// y[step][sample][node][channel] = x[step][node][sample][channel]; both have a row of channels.
KERNEL(transpose, int rows, int nodes, int batch, Matrix x, Matrix y) {
  QUAD_OF(rows, y.columns);
  int node = row % nodes, sample = row / nodes % batch, step = row / nodes / batch;
  store(y, row, column, load(x, (step * nodes + node) * batch + sample, column));
}

// out[row] = table[indices[row]], or NaN if the table has no such row. indices is [rows][1], table
// is [entries][c], and out is [rows][c].
KERNEL(gather, int rows, Matrix indices, int entries, Matrix table, Matrix out) {
  QUAD_OF(rows, out.columns);
  float index = indices.at[row * indices.stride];
  bool known = index >= 0 && index < entries;
  store(out, row, column, known ? load(table, (int)index, column) : splat(NOT_A_NUMBER));
}

DEVICE unsigned long fromSixteenths(GLOBAL float *parts) {
  unsigned long value = 0;
  FOUR (i) value |= (unsigned long)parts[i] << 16 * i;
  return value;
}

// Value n of the mask is 0 if draw number `drawn + n` of a SplitMix64 generator, cut to 53 bits,
// lies below the threshold. `generator` holds the state and the increment, 16 bits to a float.
KERNEL(dropoutMask, Matrix generator, long drawn, long threshold, float kept, Matrix mask) {
  QUAD_OF(1, mask.columns);
  unsigned long state = fromSixteenths(generator.at), gamma = fromSixteenths(generator.at + 4);
  Quad factors;
  FOUR (i) {
    unsigned long z = state + (unsigned long)(drawn + column + i) * gamma;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9UL;
    z = (z ^ z >> 27) * 0x94d049bb133111ebUL;
    factors.v[i] = (long)((z ^ z >> 31) >> 11) < threshold ? 0.0f : kept;
  }
  store(mask, row, column, factors);
}

// One step of Adam or AdamW on rows [1][n]; AdamStep.java gives the equations.
KERNEL(adam, float rate, float beta1, float rest1, float beta2, float rest2, float epsilon,
       float scale, float penalty, float shrink, Matrix p, Matrix g, Matrix m, Matrix v) {
  QUAD_OF(1, p.columns);
  Quad ps = load(p, row, column), gs = load(g, row, column);
  Quad ms = load(m, row, column), vs = load(v, row, column);
  FOUR (i) {
    float slope = scale * gs.v[i] + penalty * ps.v[i];
    ms.v[i] = beta1 * ms.v[i] + rest1 * slope;
    vs.v[i] = beta2 * vs.v[i] + rest2 * (slope * slope);
    ps.v[i] = shrink * ps.v[i] - rate * (ms.v[i] / (sqrtf(vs.v[i]) + epsilon));
  }
  store(p, row, column, ps);
  store(m, row, column, ms);
  store(v, row, column, vs);
}
