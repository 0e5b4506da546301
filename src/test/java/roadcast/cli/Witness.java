package roadcast.cli;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Windows;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.Predictions;
import roadcast.models.TrainingSettings;

/**
 * A plugin's model, which notes the card that it is given and misbehaves to order.
 *
 * @param folder where its attempts leave word for each other
 */
public record Witness(String folder, Act act) implements ModelSpec {
  /** What a fit does. */
  public enum Act {
    /** Waits until a fit on another card has begun. */
    MEET,
    DIE_ONCE,
    /** Fails on the card of the first attempt, however often it is tried there. */
    BAD_CARD,
    THROW,
    REFUSE
  }

  /** Writes the plugin's jar. */
  static Path pack(Path jar) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("META-INF/services/" + ModelType.class.getName()));
      zip.write(Type.class.getName().getBytes(StandardCharsets.UTF_8));
      for (Class<?> type : Witness.class.getNestMembers()) {
        String name = type.getName().replace('.', '/') + ".class";
        zip.putNextEntry(new ZipEntry(name));
        try (InputStream in = Witness.class.getResourceAsStream("/" + name)) {
          in.transferTo(zip);
        }
      }
    }
    return jar;
  }

  @Override
  public Forecaster fit(FitContext context) {
    String card = System.getenv("CUDA_VISIBLE_DEVICES");
    if (act == Act.MEET) {
      isFirst("card-" + card);
      while (new File(folder).list((parent, name) -> name.startsWith("card-")).length < 2) {
        LockSupport.parkNanos(10_000_000);
      }
    } else if (act == Act.BAD_CARD) {
      if (isFirst("chosen") ? isFirst("bad-" + card) : new File(folder, "bad-" + card).exists()) {
        throw new IllegalStateException("a bad card");
      }
    } else if (act == Act.THROW) {
      throw new IllegalStateException("as ordered");
    } else if (act == Act.REFUSE) {
      throw new BadInputException("model.act", "it is refused", "Order another");
    } else if (isFirst("died")) {
      Runtime.getRuntime().halt(9);
    }
    context.note("Fitted on card " + card + ".");
    return new Ones();
  }

  private boolean isFirst(String word) {
    try {
      return new File(folder, word).createNewFile();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return new Ones();
  }

  /** So that it may be placed on a GPU. */
  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return Optional.of(TrainingSettings.DEFAULTS);
  }

  private record Ones() implements Forecaster {
    @Override
    public int history() {
      return 1;
    }

    @Override
    public long parameters() {
      return 0;
    }

    @Override
    public void forecast(Windows windows, Predictions into) {
      for (int node = 0; node < into.nodes(); node++) {
        for (int cell = 0; cell < into.windows() * into.horizon(); cell++) {
          into.set(node, cell / into.horizon(), cell % into.horizon(), 1);
        }
      }
    }

    @Override
    public void save(ModelState state) {}
  }

  /** Registers {@code witness}. */
  public static final class Type implements ModelType {
    @Override
    public String name() {
      return "witness";
    }

    @Override
    public ModelSpec defaults() {
      return new Witness("", Act.MEET);
    }
  }
}
