package roadcast.models.internal.correlation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.read.graph.TopCandidates;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.linalg.Vectors;

/**
 * Estimates a node's correlations from the few axes on which it stands out, and computes them only
 * for its shortlist.
 *
 * <p>The further neighbours stand out from the rest, the fewer axes it takes. So a sample's exact
 * neighbours choose the axes and the shortlists' length, or tell that {@link ScreenedSearch} is the
 * cheaper way to find them.
 */
final class SketchedSearch {
  /** The share of the sample's exact neighbours that must be found. */
  private static final double RECALL = 0.96;

  private static final int SAMPLE = 256;
  private static final int LONGEST_SHORTLIST = 256;
  private static final List<Integer> AXES = List.of(32, 64, 128, 192, 256, 384, 512, 768, 1_024);

  /** The nodes in a band, which all threads read at once from the last cache. */
  private static final int BAND = 4_096;

  /** The cost of one step of an exact correlation, where one axis of an estimate costs 1. */
  private static final double EXACT_COST = 22;

  /** Likewise, of one step of a pair in {@link ScreenedSearch}. */
  private static final double SCREENED_COST = 0.7;

  private final NeighbourQuery query;
  private final int threads;
  private final SignalRotation rotation;
  private final List<float[]> against;
  private final List<SketchBand> bands;

  /** How many axes an estimate reads, and how many nodes are then correlated exactly. */
  record Effort(int axes, int shortlist) {}

  /** The band and the threads change no result. */
  SketchedSearch(NeighbourQuery query, int band, int threads) {
    this.query = query;
    this.threads = threads;
    rotation = new SignalRotation(query.own().steps());
    against = Parallel.map(threads, query.nodes(), query.against()::of);
    bands =
        Parallel.map(
            threads,
            (query.nodes() + band - 1) / band,
            index ->
                new SketchBand(
                    index * band,
                    Math.min(band, query.nodes() - index * band),
                    rotation.axes(),
                    node -> rotation.apply(against.get(node))));
  }

  /** Empty where {@link ScreenedSearch} is to be used. */
  static Optional<RoadGraph> of(NeighbourQuery query, int threads) {
    if (query.most() > LONGEST_SHORTLIST / 2) {
      return Optional.empty();
    }
    SketchedSearch search = new SketchedSearch(query, BAND, threads);
    double pairs = query.mutual() ? query.nodes() / 2.0 : query.nodes();
    double screened =
        query.own().steps() * (SCREENED_COST * pairs + EXACT_COST * ScreenedSearch.length(query));
    return search.cheapest(screened).map(search::search);
  }

  /** The least effort that finds enough of a sample's neighbours, at under {@code limit} a node. */
  Optional<Effort> cheapest(double limit) {
    NeighbourSample sample = new NeighbourSample(query, against::get, SAMPLE, 0);
    int[] nodes = sample.nodes();
    Optional<Effort> best = Optional.empty();
    for (int axes : AXES) {
      double toBeat = best.map(this::cost).orElse(limit);
      if (2 * axes > rotation.axes() || cost(new Effort(axes, 2 * query.most())) >= toBeat) {
        break;
      }
      Shortlists longest = shortlists(nodes, new Effort(axes, LONGEST_SHORTLIST));
      Optional<Effort> effort = enough(axes, sample.places(longest::ranked), nodes.length);
      if (effort.isPresent() && cost(effort.get()) < toBeat) {
        best = effort;
      }
    }
    return best;
  }

  private Optional<Effort> enough(int axes, int[] places, int sampled) {
    // Where a threshold leaves hardly any neighbours, the sample tells too little.
    if (places.length < sampled) {
      return Optional.empty();
    }
    int last = places[(int) (RECALL * places.length)];
    return last < LONGEST_SHORTLIST
        ? Optional.of(new Effort(axes, Math.max(last + 1, 2 * query.most())))
        : Optional.empty();
  }

  private double cost(Effort effort) {
    return (double) effort.axes() * query.nodes()
        + EXACT_COST * effort.shortlist() * query.own().steps();
  }

  RoadGraph search(Effort effort) {
    Shortlists shortlists = shortlists(IntStream.range(0, query.nodes()).toArray(), effort);
    return query.graph(Parallel.map(threads, query.nodes(), node -> best(node, shortlists)));
  }

  private Shortlists shortlists(int[] nodes, Effort effort) {
    Shortlists shortlists = new Shortlists(query.nodes(), effort.shortlist(), 1);
    List<char[]> extremes =
        Parallel.map(
            threads,
            nodes.length,
            i -> SketchBand.extremes(rotation.apply(own(nodes[i])), effort.axes()));
    for (SketchBand band : bands) {
      Parallel.map(
          threads,
          threads,
          worker -> {
            SketchBand.Sums sums = new SketchBand.Sums(band);
            int end = (int) ((worker + 1L) * nodes.length / threads);
            for (int i = (int) ((long) worker * nodes.length / threads); i < end; i++) {
              band.offerTo(nodes[i], extremes.get(i), sums, shortlists);
            }
            return worker;
          });
    }
    return shortlists;
  }

  private float[] own(int node) {
    return query.mutual() ? against.get(node) : query.own().of(node);
  }

  private TopCandidates best(int node, Shortlists shortlists) {
    float[] own = own(node);
    TopCandidates best = query.candidates();
    for (int other : shortlists.of(node)) {
      best.offer(other, Vectors.dot(own, against.get(other)));
    }
    return best;
  }
}
