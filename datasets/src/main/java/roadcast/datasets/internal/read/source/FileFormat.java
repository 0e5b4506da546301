package roadcast.datasets.internal.read.source;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import roadcast.datasets.BadInputException;

/** What a file's first bytes say it is. Each pattern is matched against bytes as Latin-1. */
public enum FileFormat {
  GZIP("\\x1f\\x8b"),
  ZIP("PK(\\x03\\x04|\\x05\\x06)"),
  PARQUET("PAR1\\x15"),
  ARROW("ARROW1"),
  ARROW_STREAM("\\xff\\xff\\xff\\xff"),
  ARRAY("\\x93NUMPY|\\x89HDF"),
  /** Text, or one of the formats that are only named. */
  OTHER("");

  private static final String AS_CSV = "Export it as CSV";
  private static final String REPACK = "Unpack it, or pack it with gzip or zip";

  private static final String MARKUP = "(\\xef\\xbb\\xbf)?\\s*<";
  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign("BZh\\d1AY", "compressed with bzip2", REPACK),
          new Foreign("\\xfd7zXZ", "compressed with xz", REPACK),
          new Foreign("\\x28\\xb5\\x2f\\xfd", "compressed with zstd", REPACK),
          new Foreign("\\x04\\x22\\x4d\\x18", "compressed with LZ4", REPACK),
          new Foreign("\\x1f\\x9d", "compressed with Unix's compress", REPACK),
          new Foreign("7z\\xbc\\xaf", "a 7-Zip archive", REPACK),
          new Foreign("Rar!\\x1a", "a RAR archive", REPACK),
          new Foreign("(?s).{257}ustar(\\x00|  \\x00)", "a tar archive", "Unpack it into a folder"),
          new Foreign(
              "\\xd0\\xcf\\x11\\xe0",
              "an old .xls workbook, or one with a password",
              "Save it as .xlsx without a password, or as CSV"),
          new Foreign("PARE", "an encrypted Parquet file", "Save it without encryption"),
          new Foreign("FEA1", "a Feather file of version 1", "Save it with version 2"),
          new Foreign(
              "SQLite format",
              "an SQLite database",
              "Give it as data.url=jdbc:sqlite:FILE with a data.query and the driver in ROADCAST_PLUGINS, or export it as CSV"),
          new Foreign("(?s).{4}Standard (Jet|ACE) DB", "an Access database", AS_CSV),
          new Foreign(
              "MATLAB \\d\\.\\d MAT-file",
              "a MATLAB file",
              "Save the matrix as CSV with MATLAB's writematrix, or load it with scipy.io.loadmat and save it with numpy.save"),
          new Foreign("(RD[XA]\\d\\n)?X\\n\\x00\\x00\\x00", "a file of R's", AS_CSV),
          new Foreign("<stata_dta>", "a Stata file", AS_CSV),
          new Foreign("\\$FL[23]@", "an SPSS file", AS_CSV),
          new Foreign("CDF[\\x01\\x02\\x05]", "a NetCDF file", AS_CSV),
          new Foreign("Obj\\x01", "an Avro file", "Export it as Parquet or CSV"),
          new Foreign("\\x00\\x00\\x27\\x0a", "a shapefile", "Export its table as CSV"),
          new Foreign(
              "%%MatrixMarket", "a Matrix Market file", "Save it with scipy.sparse.save_npz"),
          new Foreign("%PDF-", "a PDF", AS_CSV),
          new Foreign("\\x89HDF", "an HDF5 file", AS_CSV),
          new Foreign("\\x93NUMPY", "a NumPy file", AS_CSV),
          new Foreign("\\x80[\\x02-\\x05]|\\(lp\\d", "a Python pickle", AS_CSV),
          new Foreign(
              "\\xff\\xfe\\x00\\x00|\\x00\\x00\\xfe\\xff", "UTF-32 text", "Save it as UTF-8"),
          new Foreign(
              "(?s)"
                  + MARKUP
                  + "((detector|meandata)>\\s*<|(?!!DOCTYPE|html).*(Eclipse SUMO|sumo\\.dlr\\.de))",
              "XML from SUMO",
              "Convert it to CSV with SUMO's tools/xml/xml2csv.py"),
          new Foreign(
              "(?is)"
                  + MARKUP
                  + "(\\?xml|(?!html|error)[\\w:]+\\s+xmlns)(?!.*<(!doctype html|html|error)\\b)",
              "XML",
              "Convert it to CSV, with a row for each reading"),
          new Foreign(
              "(?i)" + MARKUP + "(!doctype|!--|html|head|body|meta|script|table|\\?xml)",
              "a web page or a server's error message",
              "Download the data file itself, not the page that shows it or asks for a login"),
          new Foreign(
              "version https://git-lfs",
              "a Git LFS pointer",
              "Run 'git lfs pull', or download the data file itself"),
          new Foreign("\\s*(\\{\\s*\"|\\[\\s*[\\[{])", "JSON", AS_CSV));

  private record Foreign(Pattern signature, String format, String remedy) {
    Foreign(String signature, String format, String remedy) {
      this(Pattern.compile(signature), format, remedy);
    }
  }

  private final Pattern signature;

  FileFormat(String signature) {
    this.signature = Pattern.compile(signature);
  }

  static FileFormat of(String start) {
    return Arrays.stream(values())
        .filter(format -> format.signature.matcher(start).lookingAt())
        .findFirst()
        .orElseThrow();
  }

  /** Refuses, by name, what is plainly no delimited text. */
  static void requireText(String name, String start) {
    for (Foreign foreign : FOREIGN) {
      if (foreign.signature().matcher(start).lookingAt()) {
        throw new BadInputException(
            name, "it is " + foreign.format() + ", which is not read", foreign.remedy());
      }
    }
  }
}
