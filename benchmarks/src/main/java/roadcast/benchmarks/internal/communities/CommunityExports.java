package roadcast.benchmarks.internal.communities;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Words;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.CommunityStudies;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.estimates.BudgetCurve;
import roadcast.models.internal.communities.estimates.EstimateErrors;
import roadcast.models.internal.communities.estimates.Estimation;
import roadcast.training.internal.Mappers;

/** The results as CSV and GeoJSON. */
final class CommunityExports {
  private record Point(String type, List<Double> coordinates) {}

  private record Properties(
      String node, int community, String monitor, boolean monitored, double influence) {}

  private record Feature(String type, Point geometry, Properties properties) {}

  private record Features(String type, boolean synthetic, List<Feature> features) {}

  private final CommunityResults results;
  private final Grouping grouping;
  private final List<String> names;

  CommunityExports(CommunityResults results) {
    this.results = results;
    this.grouping = results.grouping();
    this.names = results.names();
  }

  void members(Writer out) throws IOException {
    out.write("node,community,monitor,monitored,influence\n");
    for (int community = 0; community < grouping.communities(); community++) {
      for (int link : grouping.members(community)) {
        int monitor = results.monitorOf(link);
        row(
            out,
            names.get(link),
            community,
            names.get(monitor),
            monitor == link,
            (float) grouping.influence(link));
      }
    }
  }

  void pairs(Writer out) throws IOException {
    out.write("from,to,weight,correlation,lag_minutes\n");
    RoadGraph graph = results.analysis().pairs().graph();
    for (int from = 0; from < graph.nodes(); from++) {
      for (int edge = graph.firstEdge(from); edge < graph.firstEdge(from + 1); edge++) {
        int to = graph.target(edge);
        float weight = graph.weight(edge);
        row(
            out,
            names.get(from),
            names.get(to),
            weight,
            Math.copySign(weight, results.analysis().correlations().value(from, to)),
            Words.number(results.lagMinutes(from, to)));
      }
    }
  }

  void estimates(Writer out) throws IOException {
    out.write("node,source,count,mae,rmse,coverage,width\n");
    for (Estimation.Tested link : results.test().links()) {
      for (EstimateSource source : link.estimates().keySet()) {
        EstimateErrors errors = link.errors(source);
        row(
            out,
            names.get(link.link()),
            source,
            errors.count(),
            (float) errors.mae(),
            (float) errors.rmse(),
            (float) errors.coverage(),
            (float) errors.width());
      }
    }
  }

  void budgets(Writer out) throws IOException {
    out.write("monitors,node,rmse,historical_rmse,gain,random_rmse,random_gain,validation_gain\n");
    for (BudgetCurve.Point point : results.curve().orElseThrow().points()) {
      row(
          out,
          point.monitors(),
          names.get(point.link()),
          figure(point.test().rmse()),
          figure(point.test().historicalRmse()),
          figure(point.test().gain()),
          figure(point.random().rmse()),
          figure(point.random().gain()),
          figure(point.validation().gain()));
    }
  }

  private static @Nullable Float figure(double value) {
    return Double.isFinite(value) ? Float.valueOf((float) value) : null;
  }

  void studies(Writer out) throws IOException {
    out.write("study,case,node,community,group\n");
    for (CommunityStudies study : results.studies()) {
      @Nullable Integer[] groups = new Integer[names.size()];
      List<List<Integer>> together = study.together();
      for (int group = 0; group < together.size(); group++) {
        for (int link : together.get(group)) {
          groups[link] = group;
        }
      }
      for (CommunityStudies.Case each : study.cases()) {
        for (int link = 0; link < names.size(); link++) {
          row(
              out,
              study.kind(),
              each.name(),
              names.get(link),
              each.grouping().communityOf(link),
              groups[link]);
        }
      }
    }
  }

  void geoJson(Writer out) throws IOException {
    List<Feature> features = IntStream.range(0, names.size()).mapToObj(this::feature).toList();
    out.write(
        Mappers.line(
                new Features("FeatureCollection", results.data().dataset().synthetic(), features))
            + "\n");
  }

  private Feature feature(int link) {
    Coordinates place = results.data().dataset().coordinates().get(link);
    int monitor = results.monitorOf(link);
    return new Feature(
        "Feature",
        new Point("Point", List.of(place.longitude(), place.latitude())),
        new Properties(
            results.name(link),
            grouping.communityOf(link),
            results.name(monitor),
            monitor == link,
            grouping.influence(link)));
  }

  private static void row(Writer out, @Nullable Object... cells) throws IOException {
    out.write(CsvFields.row(cells));
  }
}
