package roadcast.datasets.internal.format.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.Superblock;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfFilterException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;

/** An HDF5 file that pandas wrote, which holds frames under keys. */
public final class PandasFile {
  /** The first bytes, as Latin-1. */
  public static final String SIGNATURE = "\u0089HDF";

  private static final int MOST_GROUPS = 10_000;
  private static final int DEEPEST = 16;

  /** Makes the [column][row] arrays of a frame, or refuses its size. */
  @FunctionalInterface
  public interface Allocator {
    float[][] allocate(int rows, int columns);
  }

  private final String name;
  private final Map<String, Group> frames = new TreeMap<>();
  private int groups;

  private PandasFile(String name) {
    this.name = name;
  }

  /** Reads the frame that {@code choice} picks from the keys. */
  public static PandasFrame read(
      Path file, String name, Function<List<String>, String> choice, Allocator allocator)
      throws IOException {
    return open(
        file,
        name,
        choice,
        (key, group) ->
            switch (group.text("pandas_type")) {
              case "frame" -> FixedFrame.read(group, allocator);
              case "frame_table" -> TableFrame.read(group, allocator);
              default ->
                  throw group.notWide(
                      Words.quote(key) + " is a " + Words.quote(group.text("pandas_type")));
            });
  }

  /** A frame's size. */
  public record FrameShape(int rows, int columns) {}

  /** The size of that frame, if it is in the default format. No value is read. */
  public static Optional<FrameShape> shape(
      Path file, String name, Function<List<String>, String> choice) throws IOException {
    return open(
        file,
        name,
        choice,
        (key, group) ->
            group.text("pandas_type").equals("frame")
                ? Optional.of(new FrameShape(length(group, "axis1"), length(group, "axis0")))
                : Optional.empty());
  }

  private static int length(PandasNode frame, String axis) {
    return frame.child(axis).dataset().getDimensions()[0];
  }

  private static <T> T open(
      Path file,
      String name,
      Function<List<String>, String> choice,
      BiFunction<String, PandasNode, T> reader)
      throws IOException {
    try {
      requireWhole(file, name);
      try (HdfFile hdf = new HdfFile(file)) {
        PandasFile pandas = new PandasFile(name);
        pandas.collect(hdf, "", 0);
        return pandas.frame(choice, reader);
      }
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      // jHDF meets damage with whatever its buffers and indexes throw.
      throw failure(name, e);
    }
  }

  private static void requireWhole(Path file, String name) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      if (Superblock.readSuperblock(channel, 0).getEndOfFileAddress() > Files.size(file)) {
        throw new BadInputException(
            name, "it is an HDF5 file that is cut off", "Download or copy it again");
      }
    }
  }

  /** Links are not followed, as they can lead to other files. */
  private void collect(Group group, String path, int depth) {
    if (++groups > MOST_GROUPS || depth > DEEPEST) {
      throw new BadInputException(
          name,
          "it has over " + Words.count(MOST_GROUPS, "group") + ", or nests them too deeply",
          "Save the frame in a file of its own");
    }
    for (Node child : group.getChildren().values()) {
      if (!child.isLink() && child instanceof Group inner) {
        if (inner.getAttribute("pandas_type") == null) {
          collect(inner, path + inner.getName() + "/", depth + 1);
        } else {
          frames.put(path + inner.getName(), inner);
        }
      }
    }
  }

  private <T> T frame(
      Function<List<String>, String> choice, BiFunction<String, PandasNode, T> reader) {
    if (frames.isEmpty()) {
      throw new BadInputException(
          name,
          "it is an HDF5 file, but pandas did not write it",
          "Save a frame with DataFrame.to_hdf, or the numbers with numpy.save");
    }
    String key = choice.apply(List.copyOf(frames.keySet()));
    return reader.apply(key, new PandasNode(name, Objects.requireNonNull(frames.get(key))));
  }

  private static BadInputException failure(String name, Throwable cause) {
    HdfFilterException filter = ExceptionUtils.throwableOfType(cause, HdfFilterException.class);
    if (filter != null && String.valueOf(filter.getMessage()).contains("not available")) {
      return new BadInputException(
          name,
          "its compression is not supported (" + filter.getMessage() + ")",
          "Save it with complib='zlib', or without compression",
          cause);
    }
    return new BadInputException(
        name,
        "it is an HDF5 file that is damaged or cut off",
        "Download it again, or export it as CSV",
        cause);
  }
}
