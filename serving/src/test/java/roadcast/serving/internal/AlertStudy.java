package roadcast.serving.internal;

import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.monitor.Alert;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.run.StoredRun;

/**
 * Replays a period through a service, and counts its alerts. See benchmarks/serving.sh.
 *
 * <p>Arguments: RUN DATA.arrow validation|test, and for simulated data its seed.
 */
final class AlertStudy {
  /** An alert may come this long after its incident's end. */
  private static final long GRACE_SECONDS = 900;

  private AlertStudy() {}

  public static void main(String[] args) {
    Path run = Path.of(args[0]);
    Readings readings = ArrowStore.read(Path.of(args[1])).readings();
    Split split = StoredRun.open(run).plan().split();
    int from = args[2].equals("test") ? split.validationEnd() : split.trainingEnd();
    int to = args[2].equals("test") ? split.testEnd() : split.validationEnd();
    Timeline timeline = readings.timeline();
    List<Alert> opened = new ArrayList<>();
    // When each node first stood in an incident's alert, by that alert and node.
    Map<Long, Map<String, LocalDateTime>> joined = new HashMap<>();
    ServeOptions options = new ServeOptions(run, null);
    int mostOpen = 0;
    try (ForecastService service =
        new ForecastService(options, Clock.systemUTC(), Listener.SILENT, opened::add)) {
      Playback.Recording recording =
          new Playback.Recording(Path.of(args[1]), 1, timeline.time(from));
      Playback replay = new Playback(recording, options, service, Listener.SILENT);
      opened.clear();
      for (int step = from; step < to; step++) {
        replay.advance();
        LocalDateTime time = timeline.time(step);
        mostOpen = Math.max(mostOpen, service.status().alerts().size());
        for (Alert alert : service.status().alerts()) {
          Map<String, LocalDateTime> own =
              joined.computeIfAbsent(alert.id(), id -> new HashMap<>());
          alert.nodes().forEach(node -> own.putIfAbsent(node, time));
        }
      }
      double days = (double) (to - from) / timeline.slotsPerDay();
      System.out.printf("%.1f days; at most %d alerts were open at once%n", days, mostOpen);
      for (Alert.Kind kind : Alert.Kind.values()) {
        long count = opened.stream().filter(alert -> alert.kind() == kind).count();
        System.out.printf("%s: %.1f a day%n", Words.of(kind), count / days);
      }
      System.out.println(Mappers.line(service.status().accuracy()));
      if (args.length > 3) {
        List<Map<String, LocalDateTime>> alerts =
            opened.stream()
                .filter(alert -> alert.kind() == Alert.Kind.INCIDENT)
                .map(alert -> joined.get(alert.id()))
                .toList();
        judge(alerts, readings, Long.parseLong(args[3]), from, to);
      }
    }
  }

  /**
   * An incident is found if its own link joins an alert while it lasts. An alert is false if that
   * holds for none of its links. A delay runs to the end of the step that raised the alert.
   */
  private static void judge(
      List<Map<String, LocalDateTime>> alerts, Readings readings, long seed, int from, int to) {
    Timeline timeline = readings.timeline();
    long interval = timeline.interval().toSeconds();
    List<Simulator.Incident> incidents = new ArrayList<>();
    Simulator.simulate(
        readings.nodes().size(),
        readings.steps() / timeline.slotsPerDay(),
        timeline.interval(),
        seed,
        incidents::add);
    Set<Integer> right = new HashSet<>();
    List<Double> delays = new ArrayList<>();
    int known = 0;
    for (Simulator.Incident incident : incidents) {
      double soonest = Double.POSITIVE_INFINITY;
      for (int alert = 0; alert < alerts.size(); alert++) {
        LocalDateTime time = alerts.get(alert).get(readings.nodes().get(incident.link()));
        double raised = time == null ? -1 : (timeline.floor(time) + 1.0) * (double) interval;
        if (raised > incident.start() && raised <= incident.end() + (double) GRACE_SECONDS) {
          right.add(alert);
          soonest = Math.min(soonest, (raised - incident.start()) / 60);
        }
      }
      if (incident.start() >= (double) (from * interval)
          && incident.end() < (double) (to * interval)) {
        known++;
        DoubleStream.of(soonest).filter(Double::isFinite).forEach(delays::add);
      }
    }
    Collections.sort(delays);
    System.out.printf(
        "found %d of %d incidents, after a median of %.1f and at the 90th percentile %.1f minutes; %.1f false alerts a day%n",
        delays.size(),
        known,
        delays.get(delays.size() / 2),
        delays.get(delays.size() * 9 / 10),
        (double) (alerts.size() - right.size()) * timeline.slotsPerDay() / (to - from));
  }
}
