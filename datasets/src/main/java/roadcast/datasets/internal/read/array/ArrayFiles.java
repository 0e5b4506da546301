package roadcast.datasets.internal.read.array;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.hdf5.PandasFile;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.datasets.internal.format.npy.Npz;
import roadcast.datasets.internal.format.npy.NumberArray;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads the readings that come as arrays: .npy, .npz, pandas' HDF5 and BasicTS's folders. */
public final class ArrayFiles {
  private ArrayFiles() {}

  /**
   * Reads a file or folder, or gives nothing if it is in no array format. It is asked before the
   * readers of tables, so a zip without arrays and a folder of tables must give nothing.
   *
   * @param file a folder or a regular file, which may be a temporary copy of a pipe's bytes
   * @param name what messages call it
   * @param start its first 64 bytes as Latin-1; empty for a folder
   */
  public static Optional<RawReadings> read(
      Path file, String name, String start, DataSettings settings, ReadNotes notes)
      throws IOException {
    if (start.startsWith(Npy.SIGNATURE)) {
      return Optional.of(new NumpyReadings(name, settings, notes).fromNpy(file));
    }
    if (Npz.recognises(start, name)) {
      return Optional.of(new NumpyReadings(name, settings, notes).fromNpz(file));
    }
    if (start.startsWith(PandasFile.SIGNATURE)) {
      return Optional.of(PandasReadings.read(file, name, settings, notes));
    }
    Optional<BasicTsFolder> folder = BasicTsFolder.find(file, start);
    return folder.isEmpty() ? Optional.empty() : Optional.of(folder.get().read(settings, notes));
  }

  /**
   * The size that the header of an .npy file or of pandas' default format states. Any other file
   * gives nothing, and so does a faulty one, which {@link #read} will explain.
   */
  public static Optional<ReadingsSize> size(Path file, DataSettings settings) {
    String name = file.toString();
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
      bytes.mark(Npy.SIGNATURE.length());
      String start =
          new String(bytes.readNBytes(Npy.SIGNATURE.length()), StandardCharsets.ISO_8859_1);
      bytes.reset();
      if (start.equals(Npy.SIGNATURE)) {
        NumberArray array = Npy.open(name, bytes, OptionalLong.of(Files.size(file)));
        return Optional.of(NumpyReadings.sizeOf(array).checked(name));
      }
      return start.startsWith(PandasFile.SIGNATURE)
          ? PandasFile.shape(file, name, keys -> key(keys, settings, name, new ReadNotes()))
              .map(shape -> new ReadingsSize(shape.rows(), shape.columns(), 1).checked(name))
          : Optional.empty();
    } catch (IOException | BadInputException e) {
      return Optional.empty();
    }
  }

  /** The array that {@code data.key} names, or else the only one, or the one called data. */
  static String key(List<String> keys, DataSettings settings, String file, ReadNotes notes) {
    Require.that(!keys.isEmpty(), file, "it holds no array", "Save one in it");
    String stated = settings.key();
    String key =
        stated != null ? stated.replaceFirst("^/", "") : keys.size() == 1 ? keys.get(0) : "data";
    Require.that(
        keys.contains(key),
        file,
        "it holds " + Words.some(keys) + (stated == null ? "" : ", but no " + Words.quote(key)),
        "Set data.key to the one with the readings");
    if (keys.size() > 1) {
      notes.tell(file, "of " + Words.some(keys) + ", " + Words.quote(key) + " is read (data.key)");
    }
    return key;
  }
}
