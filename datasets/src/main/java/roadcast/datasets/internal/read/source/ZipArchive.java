package roadcast.datasets.internal.read.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.BoundedInputStream;
import roadcast.datasets.internal.format.DamagedInput;
import roadcast.datasets.internal.format.excel.StrictCells;
import roadcast.datasets.internal.format.excel.Workbook;
import roadcast.datasets.internal.format.zip.ZipReader;
import roadcast.datasets.internal.support.Require;

/** A zip archive, which may be an Excel workbook. It is closed with its source. */
public final class ZipArchive {
  private static final String FORMAT = "zip";

  private final InputFile source;
  private final ZipReader zip;
  private final Map<String, List<ZipArchiveEntry>> byName;

  /** The unpacked bytes that are still to be read, by extension: others may be packed otherwise. */
  private final Map<String, Long> unread = new HashMap<>();

  private long bytesRead;

  public ZipArchive(InputFile source) throws IOException {
    this.source = source;
    Path file = source.file();
    try {
      zip = source.keep(new ZipReader(file));
    } catch (IOException e) {
      throw DamagedInput.cutOff(source.name(), "zip or Excel", e);
    }
    byName = zip.members().stream().collect(Collectors.groupingBy(ZipArchiveEntry::getName));
  }

  /** The paths of the files in it. */
  public List<String> members() {
    return zip.members().stream().map(ZipArchiveEntry::getName).toList();
  }

  /** The workbook, if that is what the archive is. */
  public Optional<Workbook> workbook() throws IOException {
    List<String> members = members();
    Require.that(
        !members.contains("xl/workbook.bin") && !members.contains("META-INF/manifest.xml"),
        source.name(),
        "it is an .xlsb or OpenDocument workbook, which is not read",
        "Save it as .xlsx or CSV");
    if (!members.contains("[Content_Types].xml")) {
      return Optional.empty();
    }
    // The workbook's reader checks neither the sizes nor the checksums of its parts.
    Set<String> strict = new HashSet<>();
    for (String member : members) {
      try (InputStream bytes = open(member)) {
        if (StrictCells.occurIn(source.watch(bytes, "Excel"))) {
          strict.add(member);
        }
      }
    }
    Path file = source.file();
    if (!strict.isEmpty()) {
      file = source.scratch();
      StrictCells.rewrite(zip, strict, file);
    }
    return Optional.of(source.keep(new Workbook(file, source.name())));
  }

  public <T> T read(String member, IOFunction<InputFile, T> reader) throws IOException {
    try (BoundedInputStream bytes =
        BoundedInputStream.builder().setInputStream(open(member)).get()) {
      String kind = FilenameUtils.getExtension(member);
      long before = bytesRead;
      long all = before + unread.getOrDefault(kind, 0L);
      source.tellShare(() -> (double) (before + bytes.getCount()) / all);
      T result = source.readPart(source.name() + "/" + member, bytes, FORMAT, reader);
      bytesRead += size(member);
      unread.merge(kind, -size(member), Long::sum);
      return result;
    }
  }

  /** Tells which members will be read, so that the source knows the share that is done. */
  public void expect(List<String> members) {
    members.forEach(
        member -> unread.merge(FilenameUtils.getExtension(member), size(member), Long::sum));
  }

  private long size(String member) {
    return byName.getOrDefault(member, List.of()).stream()
        .mapToLong(ZipArchiveEntry::getSize)
        .sum();
  }

  private InputStream open(String member) {
    List<ZipArchiveEntry> named = byName.getOrDefault(member, List.of());
    if (named.size() != 1) {
      throw DamagedInput.of(source.name(), FORMAT, null);
    }
    ZipArchiveEntry entry = named.get(0);
    Require.that(
        zip.canRead(entry),
        source.name() + "/" + member,
        "it has a password, or a compression other than deflate",
        "Unpack it");
    source.expect(entry.getSize());
    try {
      return zip.open(entry);
    } catch (IOException e) {
      throw DamagedInput.of(source.name(), FORMAT, e);
    }
  }
}
