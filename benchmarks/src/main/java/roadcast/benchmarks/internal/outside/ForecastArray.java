package roadcast.benchmarks.internal.outside;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.datasets.internal.format.npy.Npz;
import roadcast.datasets.internal.format.npy.NumberArray;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads a NumPy array of [origin][step][node], over the test origins of each fold in turn. */
final class ForecastArray {
  private static final List<String> USUAL_KEYS =
      List.of("forecast", "forecasts", "prediction", "predictions");

  private ForecastArray() {}

  /** Fills the folds, and says whether the file is an array. */
  static boolean read(InputFile input, List<OutsideForecasts> folds) throws IOException {
    if (input.start().startsWith(Npy.SIGNATURE)) {
      try (InputStream bytes = new BufferedInputStream(Files.newInputStream(input.file()))) {
        return fill(
            Npy.open(input.name(), bytes, OptionalLong.of(Files.size(input.file()))), folds);
      }
    }
    if (!Npz.recognises(input.start(), input.name())) {
      return false;
    }
    Npz archive = new Npz(input.file(), input.name());
    List<String> keys = archive.keys();
    List<String> chosen =
        keys.size() == 1 ? keys : keys.stream().filter(USUAL_KEYS::contains).toList();
    Require.that(
        chosen.size() == 1,
        input.name(),
        "it holds " + Words.listed(keys, "array"),
        "Save the forecasts alone, or under the name forecast");
    return archive.read(chosen.get(0), array -> fill(array, folds));
  }

  private static boolean fill(NumberArray given, List<OutsideForecasts> folds) throws IOException {
    NumberArray array = given.squeezed();
    OutsideForecasts any = folds.get(0);
    int each = any.test().count();
    int nodes = any.nodes().size();
    List<Integer> wanted = List.of(each * folds.size(), any.horizon(), nodes);
    Require.that(
        IntStream.range(0, array.axes()).mapToObj(array::size).toList().equals(wanted),
        array.place(),
        "its shape is " + given.shape() + ", and the test origins, steps and nodes are " + wanted,
        "Give [origin][step][node], over the test origins that roadcast origins lists, in their order");
    float[][] forecasts = new float[wanted.get(0)][any.width()];
    array.forEach(
        (origin, step, node, value) -> forecasts[origin][step * nodes + node] = (float) value);
    for (int origin = 0; origin < forecasts.length; origin++) {
      folds.get(origin / each).putTest(origin % each, forecasts[origin]);
    }
    return true;
  }
}
