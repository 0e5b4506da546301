// What all kernels share. An array holds fewer than 2^29 values, so every offset fits in an int.

#define THREADS 256
#define WARP_THREADS 32
#define WARP (THREAD / WARP_THREADS)
#define ITEM (BLOCK * THREADS + THREAD)
#define FOUR(i) UNROLL for (int i = 0; i < 4; i++)

// A row-major view, whose rows the kernel is told apart. With a stride of 0 it repeats one row.
typedef struct {
  GLOBAL float *at;
  int stride;
  int columns;
} Matrix;

// Up to four matrices side by side. Those that are not needed have no columns.
typedef struct {
  Matrix a, b, c, d;
} Joined;

// Products on a grid [outer][inner], with the floats from one's matrices to the next's.
typedef struct {
  int inner;
  int leftOuter, leftInner, rightOuter, rightInner, outOuter, outInner;
} Stack;

// Four neighbours in a row, which move as one where their address allows.
typedef struct {
  float v[4];
} Quad;

DEVICE int lesser(int a, int b) { return a < b ? a : b; }

DEVICE int ceilDiv(int a, int b) { return (a + b - 1) / b; }

DEVICE float sigmoid(float x) { return 1.0f / (1.0f + expf(-x)); }

DEVICE Quad splat(float value) {
  Quad q;
  FOUR (i) q.v[i] = value;
  return q;
}

DEVICE Quad plus(Quad a, Quad b) {
  FOUR (i) a.v[i] += b.v[i];
  return a;
}

DEVICE Quad times(Quad a, Quad b) {
  FOUR (i) a.v[i] *= b.v[i];
  return a;
}

DEVICE Quad unpack(float4 f) {
  Quad q = {{f.x, f.y, f.z, f.w}};
  return q;
}

DEVICE float4 pack(Quad q) {
  float4 f = {q.v[0], q.v[1], q.v[2], q.v[3]};
  return f;
}

// Columns past the last read as 0.
DEVICE Quad load(Matrix m, int row, int column) {
  GLOBAL float *at = m.at + (row * m.stride + column);
  if (column + 4 <= m.columns && ((size_t)at & 15) == 0) {
    return unpack(*(GLOBAL float4 *)at);
  }
  Quad q;
  FOUR (i) q.v[i] = column + i < m.columns ? at[i] : 0.0f;
  return q;
}

// Columns past the last are not written.
DEVICE void store(Matrix m, int row, int column, Quad q) {
  GLOBAL float *at = m.at + (row * m.stride + column);
  if (column + 4 <= m.columns && ((size_t)at & 15) == 0) {
    *(GLOBAL float4 *)at = pack(q);
    return;
  }
  FOUR (i)
    if (column + i < m.columns) at[i] = q.v[i];
}

DEVICE Matrix slice(Matrix m, int first, int columns) {
  m.at += first;
  m.columns = columns;
  return m;
}

DEVICE int width(Joined j) { return j.a.columns + j.b.columns + j.c.columns + j.d.columns; }

// Which of the four holds a column.
DEVICE int partAt(Joined j, int column) {
  int first = j.a.columns, second = first + j.b.columns, third = second + j.c.columns;
  return (column >= first) + (column >= second) + (column >= third);
}

// The matrix that holds a column, from that column on.
DEVICE Matrix restFrom(Joined j, int column) {
  Matrix m = j.a;
  if (column >= m.columns) {
    column -= m.columns;
    m = j.b;
    if (column >= m.columns) {
      column -= m.columns;
      m = j.c;
      if (column >= m.columns) {
        column -= m.columns;
        m = j.d;
      }
    }
  }
  return slice(m, column, m.columns - column);
}

// Adds to those of the four matrices whose bit is set in `adding`, and replaces the others' values.
DEVICE void storeJoined(Joined j, int adding, int row, int column, Quad q) {
  Matrix rest = restFrom(j, column);
  if (rest.columns >= 4 || column + rest.columns >= width(j)) {
    store(rest, row, 0, (adding >> partAt(j, column) & 1) ? plus(q, load(rest, row, 0)) : q);
    return;
  }
  ROLLED for (int i = 0; i < 4; i++) {
    Matrix own = restFrom(j, column + i);
    if (own.columns > 0) {
      GLOBAL float *at = own.at + row * own.stride;
      *at = (adding >> partAt(j, column + i) & 1) ? *at + q.v[0] : q.v[0];
    }
    Quad next = {{q.v[1], q.v[2], q.v[3], 0}};
    q = next;
  }
}

// Gives every thread the sum of all threads' values. It takes THREADS + 16 shared floats.
DEVICE float blockSum(LOCAL float *room, float value) {
  room[THREAD] = value;
  BARRIER();
  if (THREAD < 16) {
    float part = 0;
    UNROLL for (int i = 0; i < THREADS; i += 16) part += room[i + THREAD];
    room[THREADS + THREAD] = part;
  }
  BARRIER();
  float total = 0;
  UNROLL for (int i = 0; i < 16; i++) total += room[THREADS + i];
  return total;
}

// A block may be seen as LANES rows of threads, each row taking a share of a sum over SPAN columns.
#define SPAN 16
#define LANES (THREADS / SPAN)
#define LANE (THREAD / SPAN)

// Gives lane 0 the sum over the lanes. It takes 4 * THREADS shared floats.
DEVICE Quad laneSum(LOCAL float *room, Quad value) {
  LOCAL float4 *quads = (LOCAL float4 *)room;
  quads[THREAD] = pack(value);
  BARRIER();
  if (LANE == 0) {
    UNROLL for (int i = 1; i < LANES; i++) value = plus(value, unpack(quads[i * SPAN + THREAD]));
  }
  return value;
}
