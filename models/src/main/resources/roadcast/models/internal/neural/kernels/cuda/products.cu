// The three products of a layer, on operands that lie in up to four separate blocks of columns, or
// on stacks of matrices. cuBLAS would take a call for each block and one more for the bias, and in
// float32 it leaves the tensor cores idle.
//
// A block of threads computes one tile of the result. It walks the inner dimension in slices, which
// take turns in the stages of shared memory: while one is multiplied, the next are on their way.

// The eight warps stand `down` by `across` a tile, and `along` of them share each slice's depth.
typedef struct {
  int down, across, along, stages;
} Tiling;

DEVICE int tileRows(Tiling t) { return t.down * PANEL_LINES; }

DEVICE int tileColumns(Tiling t) { return t.across * PANEL_LINES; }

// The tile of this block, and how far its matrices lie from the first of their stacks.
typedef struct {
  int top, left, inner;
  int toLeft, toRight, toOut;
} Task;

DEVICE Task taskOf(Tiling t, Stack stack, int rows, int columns) {
  int across = ceilDiv(columns, tileColumns(t)), down = ceilDiv(rows, tileRows(t));
  int strip = BLOCK / across, number = strip / down;
  int outer = number / stack.inner, inner = number % stack.inner;
  Task task = {strip % down * tileRows(t),
               BLOCK % across * tileColumns(t),
               inner,
               outer * stack.leftOuter + inner * stack.leftInner,
               outer * stack.rightOuter + inner * stack.rightInner,
               outer * stack.outOuter + inner * stack.outInner};
  return task;
}

// What a block multiplies: its tile of a [rows][k] b [k][columns]. A factor that is not deep is
// read from row `from` up to `to`. The blocks of a deep `a` go one after another, as the rows of b
// do.
typedef struct {
  Joined a;
  Matrix b;
  bool aDeep, bDeep;
  int rows, columns, from, to;
} Product;

DEVICE Joined alone(Matrix m) {
  Matrix none = slice(m, 0, 0);
  Joined j = {m, none, none, none};
  return j;
}

DEVICE Matrix shifted(Matrix m, int floats) { return slice(m, floats, m.columns); }

DEVICE Matrix columnsFrom(Matrix m, int first) { return slice(m, first, m.columns - first); }

// The weights' gradient counts the columns of joined matrices as if each were padded to whole
// quads, so that no quad straddles two of them.
DEVICE int padded(Matrix m) { return (m.columns + 3) & ~3; }

DEVICE int paddedWidth(Joined j) { return padded(j.a) + padded(j.b) + padded(j.c) + padded(j.d); }

// A column that is counted in that way: its matrix from there on, which in the padding has no
// columns, and its number without the padding.
typedef struct {
  Matrix rest;
  int number;
} Column;

DEVICE Column paddedColumn(Joined j, int column) {
  Column found = {j.a, 0};
  Matrix later[3] = {j.b, j.c, j.d};
  UNROLL for (int i = 0; i < 3; i++) {
    if (column >= padded(found.rest)) {
      column -= padded(found.rest);
      found.number += found.rest.columns;
      found.rest = later[i];
    }
  }
  found.rest = columnsFrom(found.rest, column);
  found.number += column;
  return found;
}

// How far the copying of both factors has come. `left` counts the places to the end of a's block.
typedef struct {
  Cursor a, b;
  int block, left;
} Progress;

DEVICE Slice leftSlice(Tiling t, Product p) {
  Slice s = {p.aDeep, t.along, t.down};
  return s;
}

DEVICE Slice rightSlice(Tiling t, Product p) {
  Slice s = {p.bDeep, t.along, t.across};
  return s;
}

DEVICE Progress atBlock(Tiling t, Product p, Task task, Progress at, int block) {
  Slice s = leftSlice(t, p);
  Matrix m = block == 0 ? p.a.a : block == 1 ? p.a.b : block == 2 ? p.a.c : p.a.d;
  at.a = cursorAt(s, columnsFrom(shifted(m, task.toLeft), ownColumn(s)), task.top, p.rows);
  at.block = block;
  at.left = block < 4 ? m.columns : 0;
  return at;
}

DEVICE Progress atStart(Tiling t, Product p, Task task) {
  Slice a = leftSlice(t, p), b = rightSlice(t, p);
  Matrix right = columnsFrom(shifted(p.b, task.toRight), ownColumn(b) + (p.bDeep ? 0 : task.left));
  Matrix left = shifted(paddedColumn(p.a, task.top + ownColumn(a)).rest, task.toLeft);
  Progress at = {cursorAt(a, left, p.from, p.to),
                 p.bDeep ? cursorAt(b, right, task.left, p.columns)
                         : cursorAt(b, right, p.from, p.to),
                 0, p.to - p.from};
  return p.aDeep ? atBlock(t, p, task, at, 0) : at;
}

// Starts to copy the next slices, if there are any. Where a block of a ends, b may have rows of the
// next; they meet zeros.
DEVICE Progress copyNext(LOCAL float *stage, Tiling t, Product p, Task task, Progress at) {
  int depth = t.along * PANEL_DEPTH;
  if (at.left > 0) {
    copySlice(stage, leftSlice(t, p), at.a);
    copySlice(stage + t.along * t.down * PANEL, rightSlice(t, p), at.b);
    at.a = advanced(leftSlice(t, p), at.a, depth);
    at.b = advanced(rightSlice(t, p), at.b, p.aDeep && !p.bDeep ? lesser(depth, at.left) : depth);
    at.left -= depth;
    if (p.aDeep && !p.bDeep && at.left <= 0) at = atBlock(t, p, task, at, at.block + 1);
  }
  groupCopies();
  return at;
}

DEVICE int slicesOf(Tiling t, Product p) {
  int depth = t.along * PANEL_DEPTH;
  return p.aDeep ? ceilDiv(p.a.a.columns, depth) + ceilDiv(p.a.b.columns, depth) +
                       ceilDiv(p.a.c.columns, depth) + ceilDiv(p.a.d.columns, depth)
                 : ceilDiv(p.to - p.from, depth);
}

// Where a quad of the finished tile lies in shared memory, as [along][row][column].
DEVICE int placeInTile(Tiling t, int share, int row, int column) {
  return (share * tileRows(t) + row) * tileColumns(t) + (column ^ (row & 4));
}

// Leaves the tile in shared memory. With `summing`, the warps at its top also return their shares
// of the sums of b's columns. It takes stages * along * (down + across) panels of shared memory,
// and at least 32 * THREADS floats.
DEVICE Quad multiply(LOCAL float *room, Tiling t, Product p, Task task, bool summing) {
  int down = WARP % t.down, across = WARP / t.down % t.across, share = WARP / (t.down * t.across);
  int stage = t.along * (t.down + t.across) * PANEL, last = (t.stages - 1) * stage;
  bool needed =
      task.top + down * PANEL_LINES < p.rows && task.left + across * PANEL_LINES < p.columns;
  Progress at = atStart(t, p, task);
  ROLLED for (int ahead = 0; ahead < last; ahead += stage) {
    at = copyNext(room + ahead, t, p, task, at);
  }
  Quad sums[8], columnSums = splat(0);
  UNROLL for (int i = 0; i < 8; i++) sums[i] = splat(0);
  ROLLED for (int slices = slicesOf(t, p), turn = 0; slices > 0; slices--) {
    awaitCopies(t.stages - 2);
    BARRIER();
    // Every warp is done with the stage before this one.
    at = copyNext(room + (turn == 0 ? last : turn - stage), t, p, task, at);
    if (needed) {
      LOCAL float *a = room + turn + (share * t.down + down) * PANEL;
      LOCAL float *b = room + turn + (t.along * t.down + share * t.across + across) * PANEL;
      multiplyPanels(a, p.aDeep, b, p.bDeep, sums);
      if (summing && down == 0) {
        Fragment f = fragmentOf(b, p.bDeep, 4 * GROUP, 4 * MEMBER);
        FOUR (i) columnSums.v[i] += (f.v[i][0] + f.v[i][1]) + (f.v[i][2] + f.v[i][3]);
      }
    }
    turn = turn == last ? 0 : turn + stage;
  }
  BARRIER();
  UNROLL for (int i = 0; i < 8; i++) {
    int row = down * PANEL_LINES + 4 * GROUP + i / 2;
    int column = across * PANEL_LINES + 8 * MEMBER + 4 * (i % 2);
    *(LOCAL float4 *)(room + placeInTile(t, share, row, column)) = pack(sums[i]);
  }
  BARRIER();
  return columnSums;
}

// The quads of the finished tile that a thread stores: one column of them, in rows that lie apart.
#define OWN_COLUMN(t) (THREAD % (tileColumns(t) / 4) * 4)
#define ROWS_APART(t) (4 * THREADS / tileColumns(t))
#define FIRST_ROW(t) (THREAD / (tileColumns(t) / 4))

DEVICE Quad finished(LOCAL float *room, Tiling t, int row) {
  Quad sum = unpack(*(LOCAL float4 *)(room + placeInTile(t, 0, row, OWN_COLUMN(t))));
  UNROLL for (int share = 1; share < t.along; share++) {
    sum = plus(sum, unpack(*(LOCAL float4 *)(room + placeInTile(t, share, row, OWN_COLUMN(t)))));
  }
  return sum;
}

// Stores the thread's quads plus an offset, or adds them, in the first columns of `own` [rows][].
// They go four at a time, so that the loads of what they are added to are under way together.
DEVICE void storeTile(LOCAL float *room, Tiling t, int top, int rows, Quad offset, bool adding,
                      Matrix own) {
  int together = lesser(4, 8 / t.along),
      end = own.columns > 0 ? lesser(tileRows(t), rows - top) : 0;
  ROLLED for (int first = FIRST_ROW(t); first < end; first += together * ROWS_APART(t)) {
    Quad old[4];
    FOUR (n) {
      int row = first + n * ROWS_APART(t);
      old[n] = n < together && row < end && adding ? load(own, top + row, 0) : splat(0);
    }
    FOUR (n) {
      int row = first + n * ROWS_APART(t);
      if (n < together && row < end) {
        store(own, top + row, 0, plus(old[n], plus(finished(room, t, row), offset)));
      }
    }
  }
}

// out [rows][n] = x [rows][k] w [k][n] + bias [1][n].
DEVICE void affine(LOCAL float *room, Tiling t, Stack stack, int rows, Joined x, Matrix w,
                   Matrix bias, int adding, Matrix out) {
  Task task = taskOf(t, stack, rows, out.columns);
  Product p = {x, w, true, false, rows, out.columns, 0, width(x)};
  multiply(room, t, p, task, false);
  int column = task.left + OWN_COLUMN(t);
  storeTile(room, t, task.top, rows, load(bias, 0, column), adding,
            columnsFrom(shifted(out, task.toOut), column));
}

// dx [rows][k] = dy [rows][n] w', for w [k][n]. It is added to the blocks whose bit is set in
// `adding`.
DEVICE void inputGradient(LOCAL float *room, Tiling t, Stack stack, int rows, Matrix dy, Matrix w,
                          int adding, Joined dx) {
  Task task = taskOf(t, stack, rows, width(dx));
  Product p = {alone(dy), w, true, true, rows, width(dx), 0, dy.columns};
  multiply(room, t, p, task, false);
  int column = task.left + OWN_COLUMN(t);
  Matrix own = shifted(restFrom(dx, column), task.toOut);
  if (own.columns >= 4 || column + own.columns >= width(dx)) {
    storeTile(room, t, task.top, rows, splat(0), adding >> partAt(dx, column) & 1, own);
    return;
  }
  ROLLED for (int row = FIRST_ROW(t); row < lesser(tileRows(t), rows - task.top);
              row += ROWS_APART(t)) {
    storeJoined(dx, adding, task.top + row, column, finished(room, t, row));
  }
}

// dw [k][n] = x' dy, for x [rows][k] and dy [rows][n]; and db [1][n], if it has columns, sums the
// rows of dy. Each inner product of the stack takes the next `band` rows, or all if that is 0.
DEVICE void weightGradient(LOCAL float *room, Tiling t, Stack stack, int rows, int band, Joined x,
                           Matrix dy, int adding, Matrix dw, Matrix db) {
  Task task = taskOf(t, stack, paddedWidth(x), dy.columns);
  int from = task.inner * band, to = band > 0 ? lesser(rows, from + band) : rows;
  Product p = {x, dy, false, false, paddedWidth(x), dy.columns, from, to};
  bool summing = task.top == 0 && db.columns > 0;
  Quad shares = multiply(room, t, p, task, summing);
  Matrix own = columnsFrom(shifted(dw, task.toOut), task.left + OWN_COLUMN(t));
  if (paddedWidth(x) == width(x)) {
    storeTile(room, t, task.top, width(x), splat(0), adding, own);
  } else {
    ROLLED for (int row = FIRST_ROW(t); row < tileRows(t); row += ROWS_APART(t)) {
      Column of = paddedColumn(x, task.top + row);
      if (of.rest.columns > 0) {
        Quad old = adding ? load(own, of.number, 0) : splat(0);
        store(own, of.number, 0, plus(old, finished(room, t, row)));
      }
    }
  }
  if (!summing) return;
  LOCAL float4 *quads = (LOCAL float4 *)(room + 32 * THREADS);
  quads[THREAD] = pack(shares);
  BARRIER();
  int column = task.left + 4 * THREAD;
  if (4 * THREAD < tileColumns(t) && column < db.columns) {
    db.at += task.toOut;
    Quad sum = adding ? load(db, 0, column) : splat(0);
    UNROLL for (int share = 0; share < t.along; share++) {
      int warp = (share * t.across + THREAD / 8) * t.down;
      FOUR (i) sum = plus(sum, unpack(quads[warp * WARP_THREADS + THREAD % 8 * 4 + i]));
    }
    store(db, 0, column, sum);
  }
}

// Defines the three products for tiles of one size. Tiling.java lists the same sizes.
#define PRODUCTS(size, down, across, along, stages)                                                \
  KERNEL(affine##size, Stack stack, int rows, Joined x, Matrix w, Matrix bias, int adding,         \
         Matrix out) {                                                                             \
    Tiling t = {down, across, along, stages};                                                      \
    affine(SHARED, t, stack, rows, x, w, bias, adding, out);                                       \
  }                                                                                                \
  KERNEL(inputGradient##size, Stack stack, int rows, Matrix dy, Matrix w, int adding, Joined dx) { \
    Tiling t = {down, across, along, stages};                                                      \
    inputGradient(SHARED, t, stack, rows, dy, w, adding, dx);                                      \
  }                                                                                                \
  KERNEL(weightGradient##size, Stack stack, int rows, int band, Joined x, Matrix dy, int adding,   \
         Matrix dw, Matrix db) {                                                                   \
    Tiling t = {down, across, along, stages};                                                      \
    weightGradient(SHARED, t, stack, rows, band, x, dy, adding, dw, db);                           \
  }

PRODUCTS(128x64, 4, 2, 1, 4)
PRODUCTS(256x32, 8, 1, 1, 2)
PRODUCTS(64x32, 2, 1, 4, 2)
