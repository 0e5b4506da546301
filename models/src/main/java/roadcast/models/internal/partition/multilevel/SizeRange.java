package roadcast.models.internal.partition.multilevel;

/** The sizes that a part may have. */
record SizeRange(int least, int most) {
  /** Within a share of the mean size, or else the whole numbers on either side of it. */
  static SizeRange around(int nodes, int parts, double imbalance) {
    double mean = (double) nodes / parts;
    return new SizeRange(
        (int) Math.min(Math.floor(mean), Math.ceil(mean * (1 - imbalance))),
        (int) Math.max(Math.ceil(mean), Math.floor(mean * (1 + imbalance))));
  }

  /** How far a size is above the range, or, if negative, below it. */
  int excess(int size) {
    return size > most ? size - most : Math.min(0, size - least);
  }

  /** The squared excess, which falls when a part passes some of its excess to a full neighbour. */
  long penalty(int size) {
    return (long) excess(size) * excess(size);
  }
}
