package roadcast.models.internal.neural.kernels.cpu;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Writes the few x86-64 instructions that {@link MachineCode} is made of. The encodings are those
 * of volume 2 of Intel's Software Developer's Manual. A vector register is its number: 0 to 15, or
 * under AVX-512 to 31.
 */
final class X86Assembler {
  /** Under AVX2, the vector register that holds the mask of {@link #maskTo}. */
  static final int MASK = 15;

  /**
   * The registers that a function may overwrite. None needs a SIB byte as the base of an address.
   */
  enum Register {
    RAX(0),
    RCX(1),
    RDX(2),
    RSI(6),
    RDI(7),
    R8(8),
    R9(9),
    R10(10),
    R11(11);

    private final int number;

    Register(int number) {
      this.number = number;
    }

    /** The memory some floats after this register's address. */
    Address at(int floats) {
      return new Address(this, Float.BYTES * floats, false);
    }
  }

  /** With {@code indexed}, RAX is added to it. */
  record Address(Register base, int bytes, boolean indexed) {
    Address plusIndex() {
      return new Address(base, bytes, true);
    }
  }

  /**
   * A vector instruction, by its opcode map (1 for 0F; 2 for 0F38, with the prefix 66) and opcode.
   */
  enum Avx {
    LOAD(1, 0x10), // vmovups
    STORE(1, 0x11), // vmovups
    ROOT(1, 0x51), // vsqrtps
    AND(1, 0x54), // vandps
    XOR(1, 0x57), // vxorps
    ADD(1, 0x58), // vaddps
    MULTIPLY(1, 0x59), // vmulps
    SUBTRACT(1, 0x5C), // vsubps
    MINIMUM(1, 0x5D), // vminps
    DIVIDE(1, 0x5E), // vdivps
    MAXIMUM(1, 0x5F), // vmaxps
    PERMUTE(2, 0x16), // vpermps
    BROADCAST(2, 0x18), // vbroadcastss
    MASKED_LOAD(2, 0x2C), // vmaskmovps
    MASKED_STORE(2, 0x2E), // vmaskmovps
    SCALE_AND_ADD(2, 0xA8), // vfmadd213ps
    MULTIPLY_ADD(2, 0xB8); // vfmadd231ps

    private final int map;
    private final int opcode;

    Avx(int map, int opcode) {
      this.map = map;
      this.opcode = opcode;
    }
  }

  private final ByteArrayOutputStream code = new ByteArrayOutputStream();
  private final int lanes;

  /** The vectors of bits that follow the code, by where in it their distance is to be written. */
  private final Map<Integer, List<Integer>> constants = new LinkedHashMap<>();

  /** For vector registers of 8 floats, which are AVX2's, or of 16, which are AVX-512's. */
  X86Assembler(int lanes) {
    this.lanes = lanes;
  }

  int lanes() {
    return lanes;
  }

  /** On three vector registers, of which the first takes the result. */
  void avx(Avx instruction, int first, int second, int third) {
    prefix(instruction, first, second, third, false);
    direct(first, third);
  }

  /** On a vector register and memory. The second register is an operand, or else 0. */
  void avx(Avx instruction, int first, int second, Address memory) {
    prefix(instruction, first, second, memory.base().number, false);
    indirect(first, memory);
  }

  /** The same on a constant, which is given as the bits of each lane. */
  void avx(Avx instruction, int first, int second, IntUnaryOperator bits) {
    prefix(instruction, first, second, 0, false);
    bytes(((first & 7) << 3) | 5);
    constants.put(code.size(), IntStream.range(0, lanes).map(bits).boxed().toList());
    word(0);
  }

  /** Sets how many floats a partial {@link #move} takes. It overwrites RAX. */
  void maskTo(int floats) {
    if (lanes == 8) {
      avx(Avx.LOAD, MASK, 0, lane -> lane < floats ? -1 : 0);
    } else {
      set(Register.RAX, (1 << floats) - 1);
      bytes(0xC5, 0xF8, 0x92, 0xC8); // kmovw k1, eax
    }
  }

  /** Loads or stores a vector, or a part of it. A partial load sets the other lanes to 0. */
  void move(Avx direction, int register, Address memory, boolean partial) {
    if (partial && lanes == 8) {
      avx(direction == Avx.LOAD ? Avx.MASKED_LOAD : Avx.MASKED_STORE, register, MASK, memory);
    } else {
      prefix(direction, register, 0, memory.base().number, partial);
      indirect(register, memory);
    }
  }

  /** vmovss, of the first float of one of the first 16 registers. */
  void storeFirst(int register, Address memory) {
    bytes(0xC4, ((~register & 8) << 4) | 0x41 | ((~memory.base().number & 8) << 2), 0x7A, 0x11);
    indirect(register, memory);
  }

  /** prefetcht0. */
  void prefetch(Address memory) {
    bytes(0x40 | (memory.base().number >> 3), 0x0F, 0x18);
    indirect(1, memory);
  }

  /**
   * From the block at RDI, where the System V convention passes it. RDI takes the first, and these
   * the rest.
   */
  void loadArguments(Register... rest) {
    for (int place = rest.length; place >= 0; place--) {
      load(place == 0 ? Register.RDI : rest[place - 1], Register.RDI.at(2 * place));
    }
  }

  /** mov, of 64 bits from memory. */
  void load(Register register, Address memory) {
    rex(register.number, memory.base().number);
    bytes(0x8B);
    indirect(register.number, memory);
  }

  /**
   * Points a register at a row of floats, whose number is the 32 bits in memory: imul and add. No
   * storage has over 2 GB, so the product fits.
   */
  void pointAtRow(Register register, Register first, Address number, int stride) {
    bytes(0x40 | ((register.number & 8) >> 1) | (number.base().number >> 3), 0x69);
    indirect(register.number, number);
    word(Float.BYTES * stride);
    rex(register.number, first.number);
    bytes(0x03);
    direct(register.number, first.number);
  }

  /** lea. */
  void point(Register register, Address memory) {
    rex(register.number, memory.base().number);
    bytes(0x8D);
    indirect(register.number, memory);
  }

  /** Runs a body {@code times} times, and counts in a register that the body must leave alone. */
  void repeat(Register counter, int times, Runnable body) {
    if (times > 0) {
      set(counter, times);
      countDown(counter, body);
    }
  }

  /** mov, of a number. */
  private void set(Register register, int number) {
    rex(0, register.number);
    bytes(0xC7);
    direct(0, register.number);
    word(number);
  }

  /**
   * Runs a body for each of some vectors, with RAX as the bytes from their end back to that one.
   */
  void forVectors(int count, Runnable body) {
    if (count > 0) {
      set(Register.RAX, -count * lanes * Float.BYTES);
      int start = code.size();
      body.run();
      bytes(0x48, 0x83, 0xC0, lanes * Float.BYTES); // add rax
      jumpUnlessZero(start);
    }
  }

  /** Runs a body as often as a register says, which is at least once. */
  void countDown(Register counter, Runnable body) {
    int start = code.size();
    body.run();
    rex(0, counter.number);
    bytes(0xFF); // dec
    direct(1, counter.number);
    jumpUnlessZero(start);
  }

  private void jumpUnlessZero(int target) {
    bytes(0x0F, 0x85);
    word(target - code.size() - Integer.BYTES);
  }

  /** Ends the function, with vzeroupper and ret, and appends its constants. */
  byte[] finish() {
    bytes(0xC5, 0xF8, 0x77, 0xC3);
    code.writeBytes(new byte[Math.floorMod(-code.size(), lanes * Float.BYTES)]);
    Map<List<Integer>, Integer> places = new HashMap<>();
    for (List<Integer> constant : constants.values()) {
      if (places.putIfAbsent(constant, code.size()) == null) {
        constant.forEach(this::word);
      }
    }
    ByteBuffer whole = ByteBuffer.wrap(code.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    constants.forEach(
        (at, constant) ->
            whole.putInt(at, requireNonNull(places.get(constant)) - at - Integer.BYTES));
    return whole.array();
  }

  /**
   * VEX for 256 bits or EVEX for 512, and the opcode. Both hold the registers' numbers inverted.
   */
  private void prefix(Avx instruction, int reg, int vvvv, int rm, boolean masked) {
    int registers = ((~reg & 8) << 4) | ((~rm & 16) << 2) | ((~rm & 8) << 2) | instruction.map;
    int operand = ((~vvvv & 15) << 3) | 4 | (instruction.map - 1);
    if (lanes == 8) {
      bytes(0xC4, registers, operand);
    } else {
      int mask = !masked ? 0 : instruction == Avx.LOAD ? 0x81 : 1;
      bytes(0x62, registers | (~reg & 16), operand, 0x40 | ((~vvvv & 16) >> 1) | mask);
    }
    bytes(instruction.opcode);
  }

  private void rex(int reg, int rm) {
    bytes(0x48 | ((reg & 8) >> 1) | (rm >> 3));
  }

  private void direct(int reg, int rm) {
    bytes(0xC0 | ((reg & 7) << 3) | (rm & 7));
  }

  private void indirect(int reg, Address memory) {
    if (memory.indexed()) {
      bytes(0x84 | ((reg & 7) << 3), memory.base().number & 7);
    } else {
      bytes(0x80 | ((reg & 7) << 3) | (memory.base().number & 7));
    }
    word(memory.bytes());
  }

  private void word(int value) {
    bytes(value, value >> 8, value >> 16, value >> 24);
  }

  private void bytes(int... values) {
    for (int value : values) {
      code.write(value);
    }
  }
}
