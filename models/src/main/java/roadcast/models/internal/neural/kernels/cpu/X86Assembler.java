package roadcast.models.internal.neural.kernels.cpu;

import java.io.ByteArrayOutputStream;

/**
 * Writes the few x86-64 instructions that {@link MachineCode} is made of. The encodings are those
 * of volume 2 of Intel's Software Developer's Manual. A vector register is its number, 0 to 15.
 */
final class X86Assembler {
  /** The floats in a vector register. */
  static final int LANES = 8;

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
      return new Address(this, Float.BYTES * floats);
    }
  }

  record Address(Register base, int bytes) {}

  /**
   * An AVX instruction, by its opcode map (1 for 0F; 2 for 0F38, with the prefix 66) and opcode.
   */
  enum Avx {
    LOAD(1, 0x10), // vmovups
    STORE(1, 0x11), // vmovups
    XOR(1, 0x57), // vxorps
    ADD(1, 0x58), // vaddps
    BROADCAST(2, 0x18), // vbroadcastss
    MASKED_LOAD(2, 0x2C), // vmaskmovps
    MASKED_STORE(2, 0x2E), // vmaskmovps
    MULTIPLY_ADD(2, 0xB8); // vfmadd231ps

    private final int map;
    private final int opcode;

    Avx(int map, int opcode) {
      this.map = map;
      this.opcode = opcode;
    }
  }

  private final ByteArrayOutputStream code = new ByteArrayOutputStream();

  /** On three vector registers, of which the first takes the result. */
  void avx(Avx instruction, int first, int second, int third) {
    vex(instruction, first, second, third);
    direct(first, third);
  }

  /** On a vector register and memory. The second register is a mask or a factor, or else 0. */
  void avx(Avx instruction, int first, int second, Address memory) {
    vex(instruction, first, second, memory.base().number);
    indirect(first, memory);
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
      rex(0, counter.number);
      bytes(0xC7); // mov
      direct(0, counter.number);
      word(times);
      countDown(counter, body);
    }
  }

  /** The same, as often as the register says, which is at least once. */
  void countDown(Register counter, Runnable body) {
    int start = code.size();
    body.run();
    rex(0, counter.number);
    bytes(0xFF); // dec
    direct(1, counter.number);
    bytes(0x0F, 0x85); // jnz
    word(start - code.size() - Integer.BYTES);
  }

  /** Ends the function, with vzeroupper and ret. */
  byte[] finish() {
    bytes(0xC5, 0xF8, 0x77, 0xC3);
    return code.toByteArray();
  }

  /** The three-byte prefix for 256 bits, which holds the registers' numbers inverted. */
  private void vex(Avx instruction, int reg, int vvvv, int rm) {
    bytes(
        0xC4,
        ((~reg & 8) << 4) | 0x40 | ((~rm & 8) << 2) | instruction.map,
        ((~vvvv & 15) << 3) | 4 | (instruction.map - 1),
        instruction.opcode);
  }

  private void rex(int reg, int rm) {
    bytes(0x48 | ((reg & 8) >> 1) | (rm >> 3));
  }

  private void direct(int reg, int rm) {
    bytes(0xC0 | ((reg & 7) << 3) | (rm & 7));
  }

  private void indirect(int reg, Address memory) {
    bytes(0x80 | ((reg & 7) << 3) | (memory.base().number & 7));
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
