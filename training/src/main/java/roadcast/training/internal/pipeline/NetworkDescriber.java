package roadcast.training.internal.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import roadcast.datasets.BadInputException;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.fit.Blueprint;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.training.Listener;
import roadcast.training.NetworkSummary;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.jobs.PartContext;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.settings.Settings;

/** Lays out the network that training would build, without allocating it. */
public final class NetworkDescriber {
  private static final String INPUT = "input";

  private NetworkDescriber() {}

  /** Refuses a model that is not one network. */
  static NetworkSpec network(Settings settings) {
    return DefinedNetwork.of(settings.model().spec())
        .orElseThrow(
            () ->
                new BadInputException(
                    "model.type",
                    settings.model().type()
                        + " is not one neural model, so it has no layers or weights to show",
                    "Choose a neural model, such as roadnet"));
  }

  public static NetworkSummary describe(
      Settings settings, ResourceRequest request, Listener listener) {
    NetworkSpec spec = network(settings);
    PreparedData data = PreparedData.of(settings, request, listener);
    FitLayout layout = data.layout(data.partition(listener));
    PartLayout largest =
        Collections.max(layout.subgraphs(), Comparator.comparingInt(PartLayout::size));
    NetworkSpec.Design design;
    try (Compute compute = new ComputeSpec(KernelChoice.FUSED, data.threads()).open()) {
      design = Blueprint.of(spec, context(data, layout, largest, compute, listener)).design();
    }
    Shape input = design.encoding().input().withBatch(LayerGraph.ANY_BATCH);
    return new NetworkSummary(
        settings.model().type(),
        layout.parts().size(),
        largest.size(),
        LayerGraph.format(input),
        layers(design.graph(), input),
        design.graph().trained());
  }

  private static FitContext context(
      PreparedData data, FitLayout layout, PartLayout part, Compute compute, Listener listener) {
    int[] nodes = part.nodes();
    return new PartContext(
        data.dataset().readings().slice(0, data.split().validationEnd()).select(nodes),
        data.covariates().covariates().select(nodes),
        data.split().trainingEnd(),
        part.owned(),
        data.graph().select(nodes),
        layout.profile().select(nodes),
        data.congestion(),
        part.targets(),
        true,
        data.settings(),
        data.settings().seed(),
        Optional.ofNullable(data.settings().training()).map(IdleTrainer::new),
        compute,
        listener,
        Optional.empty());
  }

  private static List<NetworkSummary.Entry> layers(LayerGraph graph, Shape input) {
    List<Shape> shapes = graph.shapes(input);
    List<NetworkSummary.Entry> layers = new ArrayList<>();
    for (LayerGraph.Vertex vertex : graph.vertices()) {
      layers.add(
          new NetworkSummary.Entry(
              vertex.name(),
              vertex.rectified(),
              vertex.sources().stream()
                  .map(from -> from == LayerGraph.INPUT ? INPUT : layers.get(from).name())
                  .toList(),
              LayerGraph.format(shapes.get(layers.size())),
              vertex.trained(),
              vertex.operator().parameters().stream()
                  .map(
                      each ->
                          new NetworkSummary.Weights(
                              vertex.nameOf(each), each.rows(), each.columns(), each.trained()))
                  .toList()));
    }
    return List.copyOf(layers);
  }
}
