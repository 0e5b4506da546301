package roadcast.datasets.internal.fetch;

import java.net.URI;
import java.time.LocalDateTime;
import java.util.List;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.GraphSettings.Kind;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/** The datasets that have a name. */
public final class Catalogue {
  private static final String DCRNN = "https://zenodo.org/records/5724362/files/";
  private static final String ASTGCN = "https://zenodo.org/records/7816008/files/";

  private static final List<PublicDataset> ALL =
      List.of(
          pemsd7m(),
          speeds(
              "metr-la",
              "Los Angeles County's loop detectors",
              Download.withMd5(DCRNN + "METR-LA.csv", "7c463fcbd28ecc6c9cd93e1ca120aaaa"),
              Download.withMd5(DCRNN + "adj_mx_METR-LA.pkl", "55996dfce3e39cc981e6e42e3f427da8")),
          speeds(
              "pems-bay",
              "Caltrans PeMS",
              Download.withMd5(DCRNN + "PEMS-BAY.csv", "c8dea58987a5882e946217c22fdb8256"),
              Download.withMd5(
                  "https://raw.githubusercontent.com/liyaguang/DCRNN/master/data/sensor_graph/adj_mx_bay.pkl",
                  "55d25daceac847312b7748c59ded6f77")),
          flows(
              "pems04",
              "2018-01-01T00:00",
              Download.withMd5(ASTGCN + "PEMS04.npz", "5238832691101da85fcac772a32051da"),
              Download.withMd5(ASTGCN + "PEMS04.csv", "3990731ec980019a875a6d5723523855")),
          flows(
              "pems08",
              "2016-07-01T00:00",
              Download.withMd5(ASTGCN + "PEMS08.npz", "2a528d169c0d90294c9e24288a430132"),
              Download.withMd5(ASTGCN + "PEMS08.csv", "5e507b2b18d9235e95b63a20221cd4c5")));

  private Catalogue() {}

  public static List<String> names() {
    return ALL.stream().map(PublicDataset::name).toList();
  }

  /** The dataset of a name, in any case, which was given at {@code place}. */
  public static PublicDataset find(String name, String place) {
    return ALL.stream()
        .filter(dataset -> dataset.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    place,
                    "no dataset has the name " + Words.quote(name),
                    "Choose from " + String.join(", ", names()) + ", or give data.values"));
  }

  private static PublicDataset pemsd7m() {
    return new PublicDataset(
        "pemsd7m",
        "Caltrans PeMS; Yu, Yin and Zhu, IJCAI 2018",
        List.of(
            new Download(
                URI.create(
                    "https://github.com/VeritasYin/STGCN_IJCAI-18/raw/747007ab01d56762c1a6bad89b255700cedf204d/dataset/PeMSD7_Full.zip"),
                List.of(
                    new ExpectedFile.WithShape("PeMSD7_V_228.csv", 12_672, 228),
                    new ExpectedFile.WithShape("PeMSD7_W_228.csv", 228, 228)))),
        new PublicDataset.Usual(
            untimed("2012-05-01T00:00", Timeline.Days.WEEKDAYS).with(Catalogue::ofSpeeds),
            GraphSettings.DEFAULTS.orElse(null, Kind.DISTANCES, 3162.28, 0.5),
            SplitSettings.parse(List.of("34d", "5d", "5d"))));
  }

  /** Timestamped speeds, in which an outage is 0, and a pickle of weights. */
  private static PublicDataset speeds(String name, String source, Download... downloads) {
    return new PublicDataset(
        name,
        source + "; Li et al., ICLR 2018",
        List.of(downloads),
        new PublicDataset.Usual(
            DataSettings.DEFAULTS
                .with(Catalogue::ofSpeeds)
                .with(draft -> draft.missing = List.of(new MissingMarker.Numeric(0))),
            GraphSettings.DEFAULTS.orElse(null, Kind.WEIGHTS, null, null),
            SplitSettings.parse(List.of("0.7", "0.1", "0.2"))));
  }

  /** An array of three features, and the lengths of direct connections. */
  private static PublicDataset flows(String name, String start, Download... downloads) {
    return new PublicDataset(
        name,
        "Caltrans PeMS; Guo et al., AAAI 2019",
        List.of(downloads),
        new PublicDataset.Usual(
            untimed(start, Timeline.Days.ALL).with(Catalogue::ofFlows),
            GraphSettings.DEFAULTS.orElse(null, Kind.DISTANCES, null, null),
            SplitSettings.DEFAULTS));
  }

  private static void ofSpeeds(DataSettings.Draft draft) {
    draft.target = "speed";
    draft.quantity = Quantity.SPEED;
  }

  private static void ofFlows(DataSettings.Draft draft) {
    draft.features = List.of("flow", "occupancy", "speed");
    draft.target = "flow";
  }

  private static DataSettings untimed(String start, Timeline.Days days) {
    return DataSettings.DEFAULTS.with(
        draft -> {
          draft.start = LocalDateTime.parse(start);
          draft.interval = new TimeSpan(5, TimeSpan.Unit.MINUTES);
          draft.days = days;
        });
  }
}
