package roadcast.training.internal.pipeline;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.fit.Blueprint;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.run.Safetensors;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;

/** Writes a run's networks as safetensors, with all that is needed to use them elsewhere. */
public final class WeightsExporter {
  /** The version of the names and the metadata. */
  private static final int FORMAT = 1;

  /** A reading is scaled as (reading - offset) / unit. Both are [feature][node], in a row. */
  private record Scaling(List<Float> offsets, List<Float> units) {}

  private WeightsExporter() {}

  public static void write(StoredRun run, Path folder, Path file) {
    Settings settings = Settings.of(run.settings());
    NetworkSpec spec = NetworkDescriber.network(settings);
    Require.that(
        file.toString().toLowerCase(Locale.ROOT).endsWith(".safetensors"),
        file.toString(),
        "weights are written as safetensors only",
        "Give a name that ends in .safetensors");
    OutputGuard.requireOutside(file, folder);
    List<PartLayout> parts = run.layout().parts();
    Safetensors out = new Safetensors();
    out.describe("roadcast_format", String.valueOf(FORMAT));
    out.describe("settings", ResolvedSettings.json(settings));
    out.describe("interval_seconds", String.valueOf(run.plan().interval().duration().toSeconds()));
    out.describe("window", String.valueOf(settings.window()));
    out.describe("horizon", String.valueOf(settings.horizon()));
    out.describe("parts", String.valueOf(parts.size()));
    for (int part = 0; part < parts.size(); part++) {
      String prefix = parts.size() == 1 ? "" : "part" + part + ".";
      ModelState state = run.model(part);
      Blueprint blueprint = Blueprint.load(spec, state);
      describe(run.plan(), parts.get(part), blueprint.scaler(), prefix, out);
      FloatBuffer values = FloatBuffer.wrap(blueprint.parameters(state));
      int start = 0;
      for (LayerGraph.NamedParameter each : blueprint.design().graph().namedParameters()) {
        Parameter parameter = each.parameter();
        out.add(
            prefix + each.name(),
            values.slice(start, parameter.length()),
            List.of(parameter.rows(), parameter.columns()));
        start += parameter.length();
      }
      out.addAll(prefix + "prepared.", blueprint.prepared());
    }
    out.write(file);
  }

  private static void describe(
      FitPlan plan, PartLayout part, Scaler scaler, String prefix, Safetensors out) {
    List<String> features = new ArrayList<>(plan.features());
    features.add(0, features.remove(part.firstTarget()));
    out.describe(prefix + "features", Mappers.line(features));
    out.describe(
        prefix + "nodes",
        Mappers.line(IntStream.of(part.nodes()).mapToObj(plan.nodes()::get).toList()));
    out.describe(
        prefix + "shares",
        Mappers.line(IntStream.range(0, part.owned()).mapToObj(part::weight).toList()));
    out.describe(
        prefix + "scaler",
        Mappers.line(new Scaling(boxed(scaler.offsets()), boxed(scaler.units()))));
  }

  private static List<Float> boxed(float[] values) {
    return List.of(ArrayUtils.toObject(values));
  }
}
