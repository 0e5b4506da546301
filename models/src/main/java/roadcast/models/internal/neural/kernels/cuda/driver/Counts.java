package roadcast.models.internal.neural.kernels.cuda.driver;

/**
 * What has been asked of a card.
 *
 * @param launches kernels and copies, those within graphs included
 * @param graphs launches of whole graphs
 * @param synchronisations waits for the card
 * @param allocations of memory on the card, or of pinned memory on the host
 */
public record Counts(long launches, long graphs, long synchronisations, long allocations) {
  public Counts minus(Counts earlier) {
    return new Counts(
        launches - earlier.launches,
        graphs - earlier.graphs,
        synchronisations - earlier.synchronisations,
        allocations - earlier.allocations);
  }
}
