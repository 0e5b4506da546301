package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.Listing;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.training.Estimates;
import roadcast.training.Forecast;
import roadcast.training.LinkEstimator;
import roadcast.training.Listener;

final class EstimateCommand extends Command {
  private record Row(
      LocalDateTime time,
      String node,
      float estimate,
      float lower,
      float upper,
      String monitor,
      Estimates.Basis basis) {
    String csv() {
      return CsvFields.row(time, node, estimate, lower, upper, monitor, basis);
    }
  }

  @Parameter(
      names = "--values",
      description = "New readings of the monitored links; - is standard input")
  private @Nullable Path values;

  @Parameter(names = "--level", description = "The intervals' level, in percent (default: 90)")
  private double level = 90;

  @Override
  public Usage usage() {
    return new Usage(
        "estimate DIR --values FILE [data.key=value] [--level 90]",
        "Estimates the unmonitored links from readings of the monitored ones",
        "runs/communities --values now.csv");
  }

  @Override
  public Output run(Listener listener) {
    Path file = required(values, "--values");
    LinkEstimator estimator = LinkEstimator.load(Path.of(firstArgument("DIR")));
    Estimates estimates = estimator.estimate(estimator.read(file, listener, laterArguments()));
    if (estimator.synthetic()) {
      listener.note("The estimates were fitted to synthetic data.");
    }
    List<String> links = estimates.links();
    Iterator<Row> rows =
        LongStream.range(0, (long) estimates.steps() * links.size())
            .mapToObj(
                i -> row(estimates, links.get((int) (i % links.size())), (int) (i / links.size())))
            .iterator();
    return new Output(
        new Listing<>("time,node,estimate,lower,upper,monitor,basis", rows, Row::csv));
  }

  private Row row(Estimates estimates, String link, int step) {
    Forecast.Interval interval = estimates.interval(link, step, level);
    return new Row(
        estimates.time(step),
        link,
        (float) estimates.at(link, step),
        (float) interval.lower(),
        (float) interval.upper(),
        estimates.monitor(link),
        estimates.basis(link, step));
  }
}
