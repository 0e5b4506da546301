// What one warp of 32 threads does in a product. It multiplies two panels in shared memory, each of
// 32 lines and 16 places along the inner dimension, into 32 x 32 sums. A line is a row of the left
// factor or a column of the right one. A factor is `deep` if its lines are rows in memory.

#define PANEL_LINES 32
#define PANEL_DEPTH 16
#define PANEL (PANEL_LINES * PANEL_DEPTH)

// Thread 4 g + t of a warp sums the rows from 4 g on and the columns from 8 t on: four rows of two
// quads each.
#define GROUP (THREAD % WARP_THREADS / 4)
#define MEMBER (THREAD % 4)

// Where a quad of a factor lies in its panel. The order spreads what a warp reads at once over all
// banks of shared memory.
DEVICE int placeInPanel(bool deep, int line, int k) {
  return deep ? (line ^ (line >> 2 & 1)) * PANEL_DEPTH + k
              : k * PANEL_LINES + (line ^ (k & 12) * 2);
}

#ifndef ASYNC_COPIES
DEVICE void copyFloat(LOCAL float *to, GLOBAL float *from, bool present) {
  *to = present ? *from : 0.0f;
}

DEVICE void copyQuad(LOCAL float *to, GLOBAL float *from, bool present) {
  *(LOCAL float4 *)to = present ? *(GLOBAL float4 *)from : pack(splat(0));
}

DEVICE void groupCopies() {}

DEVICE void awaitCopies(int latest) {}
#endif

// The panels [along][count] of a factor that are multiplied at once.
typedef struct {
  bool deep;
  int along, count;
} Slice;

// A thread's share in copying the slices: one quad in each of some rows, from the first on.
typedef struct {
  Matrix quads;
  int rows;
} Cursor;

DEVICE int rowsOf(Slice s) { return s.deep ? s.count * PANEL_LINES : s.along * PANEL_DEPTH; }

DEVICE int quadsOf(Slice s) { return (s.deep ? s.along * PANEL_DEPTH : s.count * PANEL_LINES) / 4; }

DEVICE int ownColumn(Slice s) { return THREAD % quadsOf(s) * 4; }

// For a slice that starts at row `top`, where the thread's column is the first of `own`.
DEVICE Cursor cursorAt(Slice s, Matrix own, int top, int end) {
  int row = top + THREAD / quadsOf(s);
  own.at += row * own.stride;
  Cursor cursor = {own, end - row};
  return cursor;
}

DEVICE Cursor advanced(Slice s, Cursor c, int places) {
  c.quads.at += s.deep ? places : places * c.quads.stride;
  c.quads.columns -= s.deep ? places : 0;
  c.rows -= s.deep ? 0 : places;
  return c;
}

DEVICE int placeInSlice(Slice s, int row) {
  int line = s.deep ? row : ownColumn(s), k = s.deep ? ownColumn(s) : row;
  return (k / PANEL_DEPTH * s.count + line / PANEL_LINES) * PANEL +
         placeInPanel(s.deep, line % PANEL_LINES, k % PANEL_DEPTH);
}

// Starts to copy a slice. Whatever lies past the factor's rows or columns becomes 0.
DEVICE void copySlice(LOCAL float *room, Slice s, Cursor c) {
  int apart = THREADS / quadsOf(s), first = THREAD / quadsOf(s);
  Matrix m = c.quads;
  if (first >= rowsOf(s)) return;
  if ((((size_t)m.at | 4 * m.stride) & 15) == 0 && (m.columns >= 4 || m.columns <= 0)) {
    UNROLL for (int row = 0; row < rowsOf(s); row += apart) {
      copyQuad(room + placeInSlice(s, first + row), m.at + row * m.stride,
               row < c.rows && m.columns > 0);
    }
    return;
  }
  ROLLED for (int row = 0; row < rowsOf(s); row += apart) {
    FOUR (i) {
      copyFloat(room + placeInSlice(s, first + row) + i, m.at + (row * m.stride + i),
                row < c.rows && i < m.columns);
    }
  }
}

// Four lines of a panel at four places, as [line][k].
typedef struct {
  float v[4][4];
} Fragment;

DEVICE Fragment fragmentOf(LOCAL float *panel, bool deep, int line, int k) {
  Fragment f;
  FOUR (i) {
    int at = deep ? placeInPanel(deep, line + i, k) : placeInPanel(deep, line, k + i);
    Quad q = unpack(*(LOCAL float4 *)(panel + at));
    FOUR (j) f.v[deep ? i : j][deep ? j : i] = q.v[j];
  }
  return f;
}

#ifdef TENSOR_CORES
// Takes the leading bits out of a fragment, and leaves the rest.
DEVICE Fragment splitOff(Fragment *rest) {
  Fragment leading;
  FOUR (i)
    FOUR (k) {
      leading.v[i][k] = leadingBits(rest->v[i][k]);
      rest->v[i][k] -= leading.v[i][k];
    }
  return leading;
}

// Adds the sums of two of each thread's lines of a with one of its lines of b.
DEVICE void addLines(Fragment a, int row, Fragment b, int column, float *c) {
  UNROLL for (int k = 0; k < 4; k += 2) {
    tensorProduct(a.v[row][k], a.v[row + 1][k], a.v[row][k + 1], a.v[row + 1][k + 1],
                  b.v[column][k], b.v[column][k + 1], c);
  }
}

// Three products in TF32 make one that is as accurate as float32's: Ootomo and Yokota (2022),
// arxiv.org/abs/2203.03341. Tensor cores round their sums towards 0, so the long sum is kept
// outside.
DEVICE void multiplyPanels(LOCAL float *left, bool leftDeep, LOCAL float *right, bool rightDeep,
                           Quad *sums) {
  Fragment aRest = fragmentOf(left, leftDeep, 4 * GROUP, 4 * MEMBER), a = splitOff(&aRest);
  Fragment bRest = fragmentOf(right, rightDeep, 4 * GROUP, 4 * MEMBER), b = splitOff(&bRest);
  FOUR (column) {
    UNROLL for (int row = 0; row < 4; row += 2) {
      Quad c = splat(0);
      addLines(aRest, row, b, column, c.v);
      addLines(a, row, bRest, column, c.v);
      addLines(a, row, b, column, c.v);
      FOUR (i) sums[2 * row + i].v[column] += c.v[i];
    }
  }
}
#else
DEVICE void multiplyPanels(LOCAL float *left, bool leftDeep, LOCAL float *right, bool rightDeep,
                           Quad *sums) {
  ROLLED for (int turn = 0; turn < 4; turn++) {
    // Lines of a deep factor that are eight apart share their banks, so each member starts
    // elsewhere.
    int first = (turn + (rightDeep ? MEMBER : 0)) % 4 * 4;
    Fragment a = fragmentOf(left, leftDeep, 4 * GROUP, first);
    UNROLL for (int side = 0; side < 2; side++) {
      Fragment b = fragmentOf(right, rightDeep, 8 * MEMBER + 4 * side, first);
      FOUR (k)
        FOUR (row)
          FOUR (column) sums[2 * row + side].v[column] += a.v[row][k] * b.v[column][k];
    }
  }
}
#endif
