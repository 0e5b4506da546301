package roadcast.benchmarks.internal.partitions;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Coordinates;
import roadcast.models.internal.partition.fuzzy.DtwMatrix;
import roadcast.models.internal.partition.scsc.ActiveComponent;
import roadcast.training.PartitionSummary;

/**
 * What {@code partition.js} draws. Its size is bounded, whatever the network's.
 *
 * @param parts the largest of those that have a ratio and several nodes
 * @param places none if the nodes have no coordinates
 * @param examples some active components, from the largest to the smallest
 */
public record PartitionCharts(
    List<Part> parts,
    @Nullable Histogram histogram,
    List<Place> places,
    List<Example> examples,
    @Nullable Matrix matrix) {
  private static final int MOST_PARTS = 100;
  private static final int MOST_PLACES = 5_000;
  private static final int MOST_EXAMPLES = 20;
  private static final int MOST_ROWS = 240;
  private static final int BINS = 50;

  public record Part(int number, int nodes, double ratio, double independent) {}

  /** Counts of active components, in equal bins from 0 to 1. */
  public record Histogram(List<Integer> ratios, List<Integer> independent) {}

  public record Place(int node, String name, int part, Coordinates place) {}

  /** A component, with those of its nodes that are among the places. */
  public record Example(int number, int size, List<Integer> nodes) {}

  /** The DTW distances below the diagonal. */
  public record Matrix(List<String> names, List<Integer> parts, List<List<Double>> distances) {}

  public static PartitionCharts of(PartitionStudy study) {
    List<Coordinates> coordinates = study.data().dataset().coordinates();
    int every = 1 + (coordinates.size() - 1) / MOST_PLACES;
    List<ActiveComponent> components = study.components();
    DtwMatrix dtw = study.dtw();
    return new PartitionCharts(
        measured(study.summary()).stream().limit(MOST_PARTS).toList(),
        components == null || components.stream().noneMatch(ActiveComponent::isMeasured)
            ? null
            : new Histogram(
                counts(components, ActiveComponent::ratio),
                counts(components, ActiveComponent::independent)),
        IntStream.iterate(0, node -> node < coordinates.size(), node -> node + every)
            .mapToObj(
                node ->
                    new Place(node, study.name(node), study.own().get(node), coordinates.get(node)))
            .toList(),
        components == null || coordinates.isEmpty() ? List.of() : examples(components, every),
        dtw == null ? null : matrix(study, dtw));
  }

  /** The parts whose ratio says something, largest first. */
  public static List<Part> measured(PartitionSummary summary) {
    return IntStream.range(0, summary.parts().size())
        .mapToObj(
            number -> {
              PartitionSummary.Part part = summary.parts().get(number);
              return new Part(
                  number, part.nodes(), part.stationarity(), part.independentStationarity());
            })
        .filter(part -> part.nodes() > 1 && !Double.isNaN(part.ratio()))
        .sorted(Comparator.comparingInt(Part::nodes).reversed())
        .toList();
  }

  private static List<Integer> counts(
      List<ActiveComponent> components, ToDoubleFunction<ActiveComponent> ratio) {
    int[] counts = new int[BINS];
    for (ActiveComponent component : components) {
      if (component.isMeasured()) {
        counts[Math.min(BINS - 1, (int) (BINS * ratio.applyAsDouble(component)))]++;
      }
    }
    return Arrays.stream(counts).boxed().toList();
  }

  private static List<Example> examples(List<ActiveComponent> components, int every) {
    int step = 1 + (components.size() - 1) / MOST_EXAMPLES;
    return IntStream.iterate(0, number -> number < components.size(), number -> number + step)
        .mapToObj(
            number -> {
              List<Integer> nodes = components.get(number).nodes();
              return new Example(
                  number, nodes.size(), nodes.stream().filter(node -> node % every == 0).toList());
            })
        .toList();
  }

  private static Matrix matrix(PartitionStudy study, DtwMatrix dtw) {
    List<Integer> nodes = dtw.nodes().stream().limit(MOST_ROWS).toList();
    return new Matrix(
        nodes.stream().map(study::name).toList(),
        nodes.stream().map(study.own()::get).toList(),
        IntStream.range(0, nodes.size())
            .mapToObj(
                row ->
                    IntStream.range(0, row)
                        .mapToObj(column -> Math.rint(100.0 * dtw.at(row, column)) / 100)
                        .toList())
            .toList());
  }
}
