package roadcast.models.internal.neural.kernels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.models.AdamStep;

/**
 * The fast path on a CPU. BLAS runs single-threaded under a team of our own threads, whose shares
 * are fixed and whose sums are added in a fixed order, so that a thread count has one result.
 */
final class FusedKernels implements Kernels {
  private final Workspace workspace = new Workspace(DataType.FLOAT, true);
  private final Team team;
  private final Storage ones;
  private final List<Chunks> chunks;
  private final List<Ops> ops;
  private final FusedNorm norms;

  FusedKernels(int threads) {
    if (Backend.isCuda()) {
      throw new IllegalStateException("The fused kernels need ND4J's CPU backend");
    }
    ones = workspace.allocate(FusedTiles.ROWS);
    ones.array().assign(1);
    team = new Team(threads);
    chunks = Stream.generate(Chunks::new).limit(threads).toList();
    ops = chunks.stream().<Ops>map(own -> new FusedOps(own, ones.row())).toList();
    norms = new FusedNorm(team, chunks);
  }

  @Override
  public void begin() {
    Backend.useThreads(1);
    workspace.reclaim();
  }

  @Override
  public Workspace workspace() {
    return workspace;
  }

  @Override
  public Ops ops() {
    return ops.get(0);
  }

  @Override
  public void forEachTile(Shape shape, Consumer<Tile> work) {
    List<FusedTiles> walks =
        ops.stream().map(own -> new FusedTiles(own, workspace, shape)).toList();
    int rows = shape.width();
    team.run(
        member ->
            walks
                .get(member)
                .walk(team.shareStart(rows, member), team.shareStart(rows, member + 1), work));
    walks.forEach(FusedTiles::finish);
  }

  @Override
  public GraphProduct graph(SparseMatrix matrix) {
    return new FusedGraphProduct(matrix, team, chunks);
  }

  @Override
  public void normalize(Normalization norm, Tensor y) {
    norms.forward(norm, y);
  }

  @Override
  public void normalizeBackward(Normalization norm, Tensor gradient, Matrix dGain, Matrix dBias) {
    norms.backward(norm, gradient, dGain, dBias);
  }

  @Override
  public double loss(Criterion criterion, Matrix forecast, Targets targets, Matrix gradient) {
    return sumOverChunks(
        forecast,
        (own, cut) -> {
          float[] values = own.load(0, cut.of(forecast));
          float[] truth = own.load(1, cut.of(targets.truth()));
          float[] unit = own.load(2, cut.of(targets.unit()));
          float[] share = own.load(3, cut.of(targets.share()));
          double loss = 0;
          for (int i = 0; i < cut.length(); i++) {
            double error = (values[i] - truth[i]) * unit[i];
            loss += share[i] * criterion.value(error);
            values[i] = (float) (share[i] * criterion.slope(error) * unit[i]);
          }
          Chunks.store(values, cut.of(gradient));
          return loss;
        });
  }

  @Override
  public double norm(Matrix row) {
    return Math.sqrt(
        sumOverChunks(
            row,
            (own, cut) -> {
              float[] values = own.load(0, cut.of(row));
              double squares = 0;
              for (int i = 0; i < cut.length(); i++) {
                squares += (double) values[i] * values[i];
              }
              return squares;
            }));
  }

  @Override
  public void adam(AdamStep step, Matrix parameters, Matrix gradient, Matrix m, Matrix v) {
    List<Chunks.Cut> cuts = cuts(parameters);
    share(
        cuts.size(),
        (own, number) -> {
          Chunks.Cut cut = cuts.get(number);
          float[] p = own.load(0, cut.of(parameters));
          float[] first = own.load(2, cut.of(m));
          float[] second = own.load(3, cut.of(v));
          Loops.adam(step, p, own.load(1, cut.of(gradient)), first, second, cut.length());
          Chunks.store(p, cut.of(parameters));
          Chunks.store(first, cut.of(m));
          Chunks.store(second, cut.of(v));
        });
  }

  private double sumOverChunks(Matrix like, ToDoubleBiFunction<Chunks, Chunks.Cut> work) {
    List<Chunks.Cut> cuts = cuts(like);
    double[] terms = new double[cuts.size()];
    share(cuts.size(), (own, number) -> terms[number] = work.applyAsDouble(own, cuts.get(number)));
    return Arrays.stream(terms).sum();
  }

  private static List<Chunks.Cut> cuts(Matrix like) {
    List<Chunks.Cut> cuts = new ArrayList<>();
    Chunks.forEach(like, cuts::add);
    return cuts;
  }

  private void share(int items, ObjIntConsumer<Chunks> work) {
    team.forEach(items, (member, item) -> work.accept(chunks.get(member), item));
  }

  @Override
  public void close() {
    team.close();
    workspace.close();
    ones.close();
  }
}
