package roadcast.models.internal.neural;

import java.util.List;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.networks.ClusteredCnn;
import roadcast.models.internal.neural.networks.Cnn;
import roadcast.models.internal.neural.networks.CnnLstm;
import roadcast.models.internal.neural.networks.Dbn;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.models.internal.neural.networks.GraphWaveNet;
import roadcast.models.internal.neural.networks.Gru;
import roadcast.models.internal.neural.networks.Lstm;
import roadcast.models.internal.neural.networks.Mlp;
import roadcast.models.internal.neural.networks.Roadnet;
import roadcast.models.internal.neural.networks.Staeformer;
import roadcast.models.internal.neural.networks.Stgcn;
import roadcast.models.internal.neural.networks.Stid;
import roadcast.models.internal.partition.fuzzy.FuzzyDtwSpec;

/** A small network of each kind, with every part that its default has. */
final class Small {
  static final Stgcn STGCN =
      new Stgcn(2, List.of(6, 3, 5), 3, Stgcn.Convolution.CHEBYSHEV, 3, 7, 0.2, false);
  static final Dcrnn DCRNN = new Dcrnn(List.of(4, 3), 2, 5, true, Dcrnn.Start.LAST_READING, true);
  static final GraphWaveNet WAVENET = new GraphWaveNet(1, 2, 2, 4, 3, 5, 6, 2, 2, true, 0.2);
  static final Staeformer TRANSFORMER = new Staeformer(2, 2, 1, 2, 5, 0.1);
  static final Dbn DBN = new Dbn(List.of(6, 5), 0.1, 1);
  static final ClusteredCnn CLUSTERED = clustered(null);
  static final ClusteredCnn DENOISED =
      clustered(new ClusteredCnn.Denoising(List.of(6, 4, 6), 0.2, 1, null));
  static final ClusteredCnn IN_SERIES =
      clustered(new ClusteredCnn.Denoising(List.of(12), 0.2, 1, true));

  private Small() {}

  private static ClusteredCnn clustered(ClusteredCnn.Denoising autoencoders) {
    FuzzyDtwSpec usual = FuzzyDtwSpec.DEFAULTS;
    FuzzyDtwSpec threes =
        new FuzzyDtwSpec(
            3,
            null,
            usual.window(),
            usual.band(),
            usual.peak(),
            usual.fuzziness(),
            usual.membership());
    return new ClusteredCnn(
        threes, List.of(4, 5), 3, 6, 2, List.of(3, 4), 3, 5, 0.2, 0.3, autoencoders);
  }

  static List<NetworkSpec> all() {
    return List.of(
        STGCN,
        new Stgcn(2, List.of(4, 4, 4), 2, Stgcn.Convolution.FIRST_ORDER, 3, 4, 0, true),
        new Stgcn(1, List.of(3, 1, 3), 1, Stgcn.Convolution.CHEBYSHEV, 2, 5, 0, false),
        DCRNN,
        CLUSTERED,
        DENOISED,
        IN_SERIES,
        new Stid(3, 2, 0.1, true, 2, 2, AutoSwitch.FALSE),
        new Roadnet(
            5, 2, 0.1, true, 2, 2, AutoSwitch.TRUE, true, true, true, 2, true, 3, true, true, 0),
        new DefinedNetwork(WAVENET),
        new DefinedNetwork(TRANSFORMER),
        new Mlp(List.of(6, 5), 0.1),
        DBN,
        new Lstm(List.of(5, 4), 0.1),
        new Gru(List.of(4), true),
        new Cnn(List.of(4, 5), 3, List.of(6), 0.1),
        new CnnLstm(List.of(3, 4), 3, List.of(5, 4), 0.1));
  }
}
