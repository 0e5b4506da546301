package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.source.ZipArchive;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.read.table.TableReader;
import roadcast.datasets.internal.settings.DataSettings;

class SizeOutlookTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTableIsRefusedByItsFirstRows(boolean packed) throws IOException {
    Path file = folder.resolve("wide.csv");
    SplittableRandom random = new SplittableRandom(0);
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out = packed ? new GZIPOutputStream(plain) : plain) {
      for (int row = 0; row < 600; row++) {
        String cells =
            random
                .ints(1_000, 100, 999)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(","));
        out.write((cells + "\n").getBytes(StandardCharsets.UTF_8));
      }
    }
    SizeOutlook outlook = new SizeOutlook("wide.csv", 10_000);
    outlook.expect(List.of(file), DataSettings.DEFAULTS);
    TableReader tables =
        new TableReader(DataSettings.DEFAULTS, InheritedSettings.NONE, new ReadNotes());
    List<Long> seen = new ArrayList<>();
    tables.watch(
        readings -> {
          seen.add(readings);
          outlook.check(readings);
        });

    assertThatThrownBy(
            () ->
                InputFile.read(
                    file,
                    source -> {
                      outlook.begin(file, source::share);
                      tables.add(source.records(), null);
                      return source;
                    }))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("by its first rows", "ROADCAST_JAVA_OPTS=-Xmx");
    assertThat(seen).hasSize(1);
  }

  @Test
  void aZipTellsTheShareOfItsTablesThatHasBeenRead() throws IOException {
    Path file = folder.resolve("days.zip");
    List<String> members = List.of("1.csv", "2.csv", "3.csv", "4.csv", "5.csv.gz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String member : members) {
        zip.putNextEntry(new ZipEntry(member));
        zip.write("1,2\n".repeat(100).getBytes(StandardCharsets.UTF_8));
      }
    }
    List<Double> shares = new ArrayList<>();

    InputFile.read(
        file,
        source -> {
          ZipArchive zip = new ZipArchive(source);
          zip.expect(members);
          for (String member : members) {
            zip.read(member, part -> shares.add(source.share()));
          }
          return source;
        });

    assertThat(shares).containsExactly(0.25, 0.5, 0.75, 1.0, 1.0);
  }

  @Test
  void anEstimateCoversLaterFilesOfItsKindAndWaitsUntilItIsSure() throws IOException {
    Path first = sparse("1.csv", 1_000 << 20);
    SizeOutlook outlook = new SizeOutlook("days", 1_000 << 20);
    outlook.expect(
        List.of(first, sparse("2.csv", 1_000 << 20), sparse("3.txt", 1_000 << 20)),
        DataSettings.DEFAULTS);

    // Four bytes a reading, so the two files need twice the heap.
    outlook.begin(first, () -> 0.001);
    outlook.check(1 << 18);
    outlook.begin(first, () -> Double.NaN);
    outlook.check(1 << 30);
    SizeOutlook sure = new SizeOutlook("days", 1_000 << 20);
    sure.expect(
        List.of(first, folder.resolve("2.csv"), folder.resolve("3.txt")), DataSettings.DEFAULTS);
    sure.begin(first, () -> 0.016);
    assertThatThrownBy(() -> sure.check(1 << 22)).hasMessageContaining("need 2,000 MB");
  }

  @Test
  void severalArraysAreRefusedByTheirHeaders() throws IOException {
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (1024, 1024), }";
    List<Path> years = List.of(folder.resolve("2019.npy"), folder.resolve("2020.npy"));
    for (Path year : years) {
      Files.writeString(
          year,
          Npy.SIGNATURE + "\1\0" + (char) header.length() + "\0" + header,
          StandardCharsets.ISO_8859_1);
      sparse(year.getFileName().toString(), Files.size(year) + (8 << 20));
    }

    new SizeOutlook("years", 8 << 20).expect(years, DataSettings.DEFAULTS);
    assertThatThrownBy(() -> new SizeOutlook("years", 7 << 20).expect(years, DataSettings.DEFAULTS))
        .hasMessageContaining("its arrays need 8 MB");
  }

  private Path sparse(String name, long size) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
      file.setLength(size);
    }
    return folder.resolve(name);
  }
}
