package roadcast.models.internal.correlation;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.read.graph.TopCandidates;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.linalg.Vectors;

/**
 * Estimates every pair's correlation from rounded signals, and computes it only for each node's
 * best few.
 *
 * <p>It finds even neighbours that stand out by no more than chance, as in noise, for which {@link
 * SketchedSearch} is too coarse.
 */
final class ScreenedSearch {
  /** A node's shortlist holds this many, and {@link #PER_NEIGHBOUR} for each that is wanted. */
  private static final int SPARE = 32;

  private static final int PER_NEIGHBOUR = 6;

  /** About six standard deviations of an estimate's error. */
  private static final double MARGIN = 0.05;

  /** The nodes in a band. BLAS repacks both factors for each pair of bands. */
  private static final int BAND = 1_024;

  private final NeighbourQuery query;
  private final int threads;
  private final int band;
  private final float[][] against;
  private final Shortlists shortlists;

  private ScreenedSearch(NeighbourQuery query, int shortlist, int band, int threads) {
    this.query = query;
    this.threads = threads;
    this.band = band;
    against = new float[query.nodes()][];
    shortlists =
        new Shortlists(
            query.nodes(), shortlist, (float) Math.max(Float.MIN_NORMAL, query.least() - MARGIN));
  }

  static RoadGraph of(NeighbourQuery query, int threads) {
    return of(query, length(query), BAND, threads);
  }

  /** The length of a shortlist. */
  static int length(NeighbourQuery query) {
    return (int) Math.min(query.nodes(), SPARE + (long) PER_NEIGHBOUR * query.most());
  }

  /** The band and the threads change no result. */
  static RoadGraph of(NeighbourQuery query, int shortlist, int band, int threads) {
    return new ScreenedSearch(query, shortlist, band, threads).search();
  }

  private RoadGraph search() {
    int bands = (query.nodes() + band - 1) / band;
    List<RoundedBand> columns = Parallel.map(threads, bands, this::column);
    // Where pairs are mutual the last bands have most to do, so they go first.
    AtomicInteger left = new AtomicInteger(bands);
    Parallel.map(
        threads,
        Math.min(threads, bands),
        worker -> {
          BandProduct product = new BandProduct(band, query.own().steps());
          for (int row = left.decrementAndGet(); row >= 0; row = left.decrementAndGet()) {
            screen(row, query.mutual() ? columns.subList(0, row + 1) : columns, product);
          }
          return worker;
        });
    return query.graph(Parallel.map(threads, query.nodes(), this::best));
  }

  private RoundedBand column(int index) {
    return RoundedBand.paired(
        index * band,
        size(index),
        node -> {
          against[node] = query.against().of(node);
          return against[node];
        });
  }

  private int size(int index) {
    return Math.min(band, query.nodes() - index * band);
  }

  private float[] own(int node) {
    return query.mutual() ? against[node] : query.own().of(node);
  }

  private void screen(int index, List<RoundedBand> columns, BandProduct product) {
    RoundedBand rows = RoundedBand.single(index * band, size(index), this::own);
    product.setRows(rows);
    for (RoundedBand column : columns) {
      // A band against itself meets each pair from both sides anyway.
      boolean both = query.mutual() && column.first() != rows.first();
      product.multiply(
          column,
          (node, first, estimates, count) -> {
            shortlists.offerTo(node, first, estimates, count);
            if (both) {
              shortlists.offerAs(node, first, estimates, count);
            }
          });
    }
  }

  private TopCandidates best(int node) {
    float[] own = own(node);
    TopCandidates best = query.candidates();
    for (int other : shortlists.of(node)) {
      best.offer(other, Vectors.dot(own, against[other]));
    }
    return best;
  }
}
