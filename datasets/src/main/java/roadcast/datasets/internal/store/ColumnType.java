package roadcast.datasets.internal.store;

import com.google.flatbuffers.FlatBufferBuilder;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** The Arrow types that the store uses. */
enum ColumnType {
  TEXT(Type.Utf8, null),
  INT(Type.Int, null),
  FLOAT(Type.FloatingPoint, null),
  DOUBLE(Type.FloatingPoint, null),
  INTS(Type.List, INT),
  FLOATS(Type.List, FLOAT),
  /** As many floats in each row as there are steps. */
  SERIES(Type.FixedSizeList, FLOAT);

  private final byte code;
  private final @Nullable ColumnType item;

  ColumnType(byte code, @Nullable ColumnType item) {
    this.code = code;
    this.item = item;
  }

  /** Adds a field of this type, and gives its offset. */
  int addField(FlatBufferBuilder out, String name, int steps) {
    int[] items = item == null ? new int[0] : new int[] {item.addField(out, "item", steps)};
    int children = Field.createChildrenVector(out, items);
    int type =
        switch (this) {
          case INT -> Int.createInt(out, Integer.SIZE, true);
          case FLOAT, DOUBLE -> FloatingPoint.createFloatingPoint(out, precision());
          case SERIES -> FixedSizeList.createFixedSizeList(out, steps);
          case TEXT, INTS, FLOATS -> {
            out.startTable(0);
            yield out.endTable();
          }
        };
    return Field.createField(out, out.createString(name), true, code, type, 0, children, 0);
  }

  boolean matches(Field field, int steps) {
    if (field.typeType() != code
        || field.dictionary() != null
        || (item != null && !item.matches(field.children(0), steps))) {
      return false;
    }
    return switch (this) {
      case INT -> ((Int) field.type(new Int())).bitWidth() == Integer.SIZE;
      case FLOAT, DOUBLE ->
          ((FloatingPoint) field.type(new FloatingPoint())).precision() == precision();
      case SERIES -> ((FixedSizeList) field.type(new FixedSizeList())).listSize() == steps;
      case TEXT, INTS, FLOATS -> true;
    };
  }

  private short precision() {
    return this == DOUBLE ? Precision.DOUBLE : Precision.SINGLE;
  }
}
