package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes the bytes of tables and archives. */
final class TableFiles {
  private TableFiles() {}

  /** Lines are parted by " / ". */
  static byte[] text(String lines) {
    return lines.replace(" / ", "\n").getBytes(UTF_8);
  }

  /** One of the files that tables/make.py saves. */
  static byte[] saved(String name) {
    try (InputStream bytes = TableFiles.class.getResourceAsStream("tables/" + name)) {
      return bytes.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A workbook with a sheet for each table, whose cells are all text. */
  static byte[] workbook(String... tables) {
    String office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Map<String, byte[]> parts = new TreeMap<>();
    StringBuilder sheets = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int n = 1; n <= tables.length; n++) {
      sheets.append("<sheet name='S" + n + "' sheetId='" + n + "' r:id='r" + n + "'/>");
      links.append(
          "<Relationship Id='r"
              + n
              + "' Type='"
              + office
              + "/worksheet' Target='sheet"
              + n
              + ".xml'/>");
      StringBuilder rows = new StringBuilder();
      int number = 0;
      for (String line : tables[n - 1].split(" / ", -1)) {
        rows.append("<row r='" + ++number + "'>");
        char column = 'A';
        for (String cell : line.split(",", -1)) {
          rows.append(
              "<c r='" + column++ + number + "' t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
        rows.append("</row>");
      }
      parts.put(
          "xl/sheet" + n + ".xml",
          text("<worksheet><sheetData>" + rows + "</sheetData></worksheet>"));
    }
    parts.put(
        "xl/workbook.xml",
        text("<workbook xmlns:r='" + office + "'><sheets>" + sheets + "</sheets></workbook>"));
    parts.put("xl/_rels/workbook.xml.rels", text("<Relationships>" + links + "</Relationships>"));
    parts.put("xl/styles.xml", text("<styleSheet/>"));
    parts.put(
        "[Content_Types].xml",
        text(
            "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/>"
                + "<Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>"));
    return zip(parts);
  }

  static byte[] gzip(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (var member : new TreeMap<>(members).entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
        out.putNextEntry(entry);
        out.write(member.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
