package roadcast.training.internal.run;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.models.ModelState;
import roadcast.training.internal.Mappers;

/**
 * A file in the <a href="https://huggingface.co/docs/safetensors">safetensors</a> format: the
 * length of a JSON header, the header, and the values in little-endian order.
 */
public final class Safetensors {
  private record Values(
      String name, String type, int width, List<Integer> shape, ByteBuffer bytes) {}

  private record Place(String dtype, List<Integer> shape, List<Long> dataOffsets) {}

  private final List<Values> arrays = new ArrayList<>();
  private final Map<String, String> metadata = new LinkedHashMap<>();

  public void describe(String key, String text) {
    metadata.put(key, text);
  }

  public void add(String name, FloatBuffer values, List<Integer> shape) {
    add(name, "F32", Float.BYTES, shape).asFloatBuffer().put(values);
  }

  /** Each array as a vector, with a prefix before its name. */
  public void addAll(String prefix, ModelState state) {
    for (String name : state.floatNames()) {
      float[] values = state.floats(name);
      add(prefix + name, FloatBuffer.wrap(values), List.of(values.length));
    }
    for (String name : state.doubleNames()) {
      double[] values = state.doubles(name);
      add(prefix + name, "F64", Double.BYTES, List.of(values.length)).asDoubleBuffer().put(values);
    }
    for (String name : state.intNames()) {
      int[] values = state.ints(name);
      add(prefix + name, "I32", Integer.BYTES, List.of(values.length)).asIntBuffer().put(values);
    }
  }

  private ByteBuffer add(String name, String type, int width, List<Integer> shape) {
    ByteBuffer bytes = littleEndian(shape.stream().reduce(width, Math::multiplyExact));
    arrays.add(new Values(name, type, width, shape, bytes));
    return bytes;
  }

  private static ByteBuffer littleEndian(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The header is padded and the widest types come first, so that every array is aligned. */
  public void write(Path file) {
    arrays.sort(Comparator.comparingInt(array -> -array.width()));
    Map<String, Object> header = new LinkedHashMap<>(Map.of("__metadata__", metadata));
    long start = 0;
    for (Values array : arrays) {
      long end = start + array.bytes().capacity();
      if (header.put(array.name(), new Place(array.type(), array.shape(), List.of(start, end)))
          != null) {
        throw new IllegalStateException("Two arrays are named " + array.name());
      }
      start = end;
    }
    byte[] json = Mappers.line(header).getBytes(StandardCharsets.UTF_8);
    byte[] padding =
        " ".repeat(Math.floorMod(-json.length, Long.BYTES)).getBytes(StandardCharsets.UTF_8);
    AtomicFiles.write(
        file,
        channel -> {
          OutputStream out = Channels.newOutputStream(channel);
          out.write(littleEndian(Long.BYTES).putLong(json.length + (long) padding.length).array());
          out.write(json);
          out.write(padding);
          for (Values array : arrays) {
            out.write(array.bytes().array());
          }
        });
  }
}
