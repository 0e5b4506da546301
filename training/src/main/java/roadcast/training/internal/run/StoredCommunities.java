package roadcast.training.internal.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelState;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.settings.CommunitySettings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * What a folder of link communities keeps in order to estimate.
 *
 * @param reading the settings that the data was read under, as YAML
 * @param estimator the digest of the estimator's file; null if none was fitted
 */
public record StoredCommunities(
    int format,
    FitPlan plan,
    String reading,
    CommunitySettings settings,
    @Nullable String estimator) {
  public static final String FILE = "communities.json";
  public static final String ESTIMATOR = "estimator.bin";

  private static final int FORMAT = 2;

  /** The settings that format 1 lacks, and that its readers would take for damage. */
  private static final Map<String, String> ADDED =
      Map.of("estimates", "monitors", "studies", "shuffles");

  /** In place of the digest, until a folder's first estimator is written. */
  private static final String UNFINISHED = "unfinished";

  /**
   * The estimator goes before its digest, and so cannot be taken for another. A new folder is
   * claimed first, so that a command that is stopped can be repeated.
   */
  public static void write(
      Path folder,
      FitPlan plan,
      String reading,
      CommunitySettings settings,
      @Nullable ModelState state) {
    if (state != null && !Files.exists(folder.resolve(FILE))) {
      new StoredCommunities(FORMAT, plan, reading, settings, UNFINISHED).writeTo(folder);
    }
    Path file = folder.resolve(ESTIMATOR);
    if (state == null) {
      Folders.delete(file);
    } else {
      StateFile.write(file, state);
    }
    String digest = state == null ? null : ContentHash.of(Folders.read(file));
    new StoredCommunities(FORMAT, plan, reading, settings, digest).writeTo(folder);
  }

  /** In format 1 where that holds everything, so that earlier releases can open it. */
  private void writeTo(Path folder) {
    ObjectNode tree = Mappers.JSON.valueToTree(this);
    if (settings.estimates().monitors() == null && settings.studies().shuffles() == null) {
      tree.put("format", 1);
      ADDED.forEach((part, key) -> tree.withObject("/settings/" + part).remove(key));
    }
    JsonFile.write(folder.resolve(FILE), tree);
  }

  public static StoredCommunities open(Path folder) {
    Path file = folder.resolve(FILE);
    Require.that(
        Files.isRegularFile(file),
        folder.toString(),
        "it holds no link communities",
        "Give a folder that roadcast communities wrote");
    return unlessDamaged(() -> JsonFile.read(file, StoredCommunities.class, FORMAT));
  }

  /** Refuses to replace a file of that name that this release did not write, or cannot read. */
  public static void requireReplaceable(Path folder) {
    try {
      open(folder);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.place(), e.problem(), "Remove that file, or give another folder", e);
    }
  }

  public SettingsTree readingSettings(Path folder) {
    return SettingsTree.parse(reading, folder.resolve(FILE));
  }

  public ModelState state(Path folder) {
    Require.that(
        estimator != null,
        folder.toString(),
        "its communities were found with communities.estimates=false",
        "Run roadcast communities again without that");
    Require.that(
        !UNFINISHED.equals(estimator),
        folder.toString(),
        "the command that wrote it did not finish",
        "Run roadcast communities again");
    Path file = folder.resolve(ESTIMATOR);
    byte[] bytes = Folders.read(file);
    return unlessDamaged(
        () -> {
          if (!ContentHash.of(bytes).equals(estimator)) {
            throw DamagedFile.in(file, "it is not the file that " + FILE + " was written with");
          }
          return StateFile.parse(bytes, file);
        });
  }

  /** Words a refusal of damage for this kind of folder. */
  private static <T> T unlessDamaged(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadInputException e) {
      if (RefusalKind.of(e) != RefusalKind.DAMAGED) {
        throw e;
      }
      throw new BadInputException(
          e.place(),
          e.problem().replace(DamagedFile.DAMAGED, ""),
          "Restore the folder from a copy, or find the communities again in a new one",
          e);
    }
  }
}
