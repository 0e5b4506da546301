package roadcast.datasets.internal.format.excel;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Scanner;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.internal.format.zip.ZipReader;

/**
 * What the workbook's reader fails on, and is given a copy without: the namespace of Excel's strict
 * format, and cells of type "d", with a date as ISO text, which openpyxl and SheetJS write too.
 */
public final class StrictCells {
  private static final String DATE_TYPE = " t=\"d\"";
  private static final Pattern DATE_CELL = Pattern.compile("^(<(?:\\w+:)?c\\b[^>]*)" + DATE_TYPE);
  private static final String STRICT = "\"http://purl.oclc.org/ooxml/officeDocument/relationships";
  private static final String USUAL =
      "\"http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final int BUFFER = 1 << 16;

  private StrictCells() {}

  /** Reads a part of a workbook to its end, and tells whether it may have any. */
  public static boolean occurIn(InputStream part) throws IOException {
    boolean found = false;
    String tail = "";
    byte[] buffer = new byte[BUFFER];
    for (int count = part.read(buffer); count >= 0; count = part.read(buffer)) {
      String text = tail + new String(buffer, 0, count, StandardCharsets.ISO_8859_1);
      found |= text.contains(DATE_TYPE) || text.contains(STRICT);
      tail = StringUtils.right(text, STRICT.length());
    }
    return found;
  }

  /** Copies a workbook, with the named parts in the usual form. */
  public static void rewrite(ZipReader book, Set<String> parts, Path copy) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy), BUFFER))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry part : book.members()) {
        out.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream bytes = book.open(part)) {
          if (parts.contains(part.getName())) {
            retype(bytes, out);
          } else {
            bytes.transferTo(out);
          }
        }
      }
    }
  }

  /** In XML every '<' starts a tag, and Latin-1 carries the bytes of any other text unchanged. */
  private static void retype(InputStream xml, OutputStream out) throws IOException {
    Scanner pieces = new Scanner(xml, StandardCharsets.ISO_8859_1).useDelimiter("(?=<)");
    Writer copy = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.ISO_8859_1));
    while (pieces.hasNext()) {
      copy.write(
          DATE_CELL.matcher(pieces.next().replace(STRICT, USUAL)).replaceFirst("$1 t=\"str\""));
    }
    if (pieces.ioException() != null) {
      throw pieces.ioException();
    }
    copy.flush();
  }
}
