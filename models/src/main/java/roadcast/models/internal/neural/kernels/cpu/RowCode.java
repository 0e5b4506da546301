package roadcast.models.internal.neural.kernels.cpu;

import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Address;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Avx;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Register;

/**
 * Writes the code of a formula for one row of some matrices, which it knows by their numbers. The
 * caller's loop moves their pointers from row to row.
 */
final class RowCode {
  /** Where each matrix's row starts. */
  static final List<Register> POINTERS =
      List.of(Register.RSI, Register.RDX, Register.RCX, Register.R8, Register.R9);

  private final X86Assembler x86;
  private final int columns;

  /** The columns that fill whole vectors. */
  private final int whole;

  private int registersInUse;

  /** Whether the code that is being written is that of the last columns, which fill no vector. */
  private boolean partial;

  RowCode(X86Assembler x86, int columns) {
    this.x86 = x86;
    this.columns = columns;
    this.whole = columns - columns % x86.lanes();
  }

  /** A vector register. Its arithmetic replaces its own values, and keeps NaN. */
  final class Vector {
    private final int register = Objects.checkIndex(registersInUse++, X86Assembler.MASK);

    private Vector with(Avx instruction, Vector other) {
      x86.avx(instruction, register, register, other.register);
      return this;
    }

    private Vector with(Avx instruction, IntUnaryOperator bits) {
      x86.avx(instruction, register, register, bits);
      return this;
    }

    Vector copy() {
      Vector copy = new Vector();
      x86.avx(Avx.LOAD, copy.register, 0, register);
      return copy;
    }

    Vector plus(Vector other) {
      return with(Avx.ADD, other);
    }

    Vector plus(float number) {
      return with(Avx.ADD, everywhere(number));
    }

    Vector minus(Vector other) {
      return with(Avx.SUBTRACT, other);
    }

    Vector times(Vector other) {
      return with(Avx.MULTIPLY, other);
    }

    Vector times(float number) {
      return with(Avx.MULTIPLY, everywhere(number));
    }

    Vector over(Vector other) {
      return with(Avx.DIVIDE, other);
    }

    Vector root() {
      x86.avx(Avx.ROOT, register, 0, register);
      return this;
    }

    Vector timesPlus(Vector factor, Vector term) {
      x86.avx(Avx.SCALE_AND_ADD, register, factor.register, term.register);
      return this;
    }

    /** A new vector with the greater of this and a number, as {@link #atMost} has the lesser. */
    Vector atLeast(float number) {
      return constant(number).with(Avx.MAXIMUM, this);
    }

    Vector atMost(float number) {
      return constant(number).with(Avx.MINIMUM, this);
    }

    /** A new vector with a polynomial of this, whose coefficients start at the constant. */
    Vector polynomial(float... coefficients) {
      Vector sum = constant(coefficients[coefficients.length - 1]);
      for (int power = coefficients.length - 2; power >= 0; power--) {
        x86.avx(Avx.SCALE_AND_ADD, sum.register, register, everywhere(coefficients[power]));
      }
      return sum;
    }
  }

  private static IntUnaryOperator everywhere(float number) {
    return lane -> Float.floatToRawIntBits(number);
  }

  Vector constant(float number) {
    Vector vector = new Vector();
    x86.avx(Avx.LOAD, vector.register, 0, everywhere(number));
    return vector;
  }

  int columns() {
    return columns;
  }

  /** The float in memory, in every lane. */
  Vector spread(Address memory) {
    Vector vector = new Vector();
    x86.avx(Avx.BROADCAST, vector.register, 0, memory);
    return vector;
  }

  /** The row's one value in a matrix of one column, in every lane. */
  Vector loadSingle(int matrix) {
    return spread(POINTERS.get(matrix).at(0));
  }

  void storeSingle(int matrix, Vector vector) {
    x86.storeFirst(vector.register, POINTERS.get(matrix).at(0));
  }

  /** Within {@link #along}, the current columns of a matrix. */
  Vector load(int matrix) {
    Vector vector = new Vector();
    x86.move(Avx.LOAD, vector.register, current(matrix), partial);
    return vector;
  }

  /** Stores them, and returns them. */
  Vector store(int matrix, Vector vector) {
    x86.move(Avx.STORE, vector.register, current(matrix), partial);
    return vector;
  }

  private Address current(int matrix) {
    Address end = POINTERS.get(matrix).at(whole);
    return partial ? end : end.plusIndex();
  }

  /** Runs a body on one vector of columns after another. Its own vectors end with it. */
  void along(Runnable body) {
    int before = registersInUse;
    x86.forVectors(whole / x86.lanes(), body);
    registersInUse = before;
    if (whole < columns) {
      partial = true;
      body.run();
      partial = false;
      registersInUse = before;
    }
  }

  /** The sum of a term over the row, in every lane. */
  Vector sum(Supplier<Vector> term) {
    return reduce(Avx.ADD, 0, term);
  }

  /** Its largest value likewise. */
  Vector largest(Supplier<Vector> term) {
    return reduce(Avx.MAXIMUM, Float.NEGATIVE_INFINITY, term);
  }

  private Vector reduce(Avx instruction, float neutral, Supplier<Vector> term) {
    Vector total = constant(neutral);
    int rest = columns - whole;
    along(
        () -> {
          Vector own = term.get();
          if (partial) {
            own.with(Avx.AND, lane -> lane < rest ? -1 : 0)
                .with(Avx.XOR, lane -> lane < rest ? 0 : Float.floatToRawIntBits(neutral));
          }
          total.with(instruction, own);
        });
    Vector other = new Vector();
    for (int apart = x86.lanes() / 2; apart > 0; apart /= 2) {
      int distance = apart;
      x86.avx(Avx.LOAD, other.register, 0, lane -> lane ^ distance);
      total.with(instruction, other.with(Avx.PERMUTE, total));
    }
    registersInUse--;
    return total;
  }
}
