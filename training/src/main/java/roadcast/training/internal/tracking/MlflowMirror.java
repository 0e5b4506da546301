package roadcast.training.internal.tracking;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;

/**
 * Brings the server's copy of a run up to its state, and sends only what is missing there. So an
 * attempt can be repeated at any point, by this command or by a later one. One thread uses it.
 */
final class MlflowMirror {
  private static final String ID = "roadcast.id";
  private static final String REPLACED = " (replaced)";

  /** MLflow takes this many params or tags in a batch, and ten times as many entries in all. */
  private static final int BATCH = 100;

  private record Pair(String key, String value) {}

  private record Point(String key, double value, long timestamp, int step) {}

  /** What the server is known to hold of a run. */
  private static final class Copy {
    private final String run;
    private final String artifacts;
    private final Map<String, String> params = new HashMap<>();
    private final Map<String, String> tags = new HashMap<>();
    private final Map<String, Double> scores = new HashMap<>();
    private final Map<String, Integer> lastSteps = new HashMap<>();
    private final Map<String, Set<Integer>> steps = new HashMap<>();
    private final Map<String, byte[]> files = new HashMap<>();

    /** A run is marked as finished only after all its points, so its curves have no gaps. */
    private final boolean wasFinished;

    private String name;
    private String status;

    Copy(JsonNode found) {
      run = found.at("/info/run_id").asText();
      artifacts = found.at("/info/artifact_uri").asText();
      name = found.at("/info/run_name").asText();
      status = found.at("/info/status").asText();
      wasFinished = status.equals(TrackedRun.Stage.FINISHED.name());
      found.at("/data/params").forEach(each -> params.put(key(each), each.path("value").asText()));
      found.at("/data/tags").forEach(each -> tags.put(key(each), each.path("value").asText()));
      for (JsonNode each : found.at("/data/metrics")) {
        scores.put(key(each), each.path("value").asDouble());
        lastSteps.put(key(each), each.path("step").asInt());
      }
    }

    private static String key(JsonNode entry) {
      return entry.path("key").asText();
    }
  }

  private final MlflowApi api;
  private final String experimentName;
  private final Consumer<String> onLostFile;
  private final Map<String, Copy> copies = new HashMap<>();
  private @Nullable String experiment;

  MlflowMirror(MlflowApi api, String experiment, Consumer<String> onLostFile) {
    this.api = api;
    this.experimentName = experiment;
    this.onLostFile = onLostFile;
  }

  /** After a failure, nobody knows what has arrived. */
  void forget() {
    experiment = null;
    copies.clear();
  }

  /** Updates a run whose parent is there already, and returns its place among MLflow's pages. */
  String update(RunState state) throws IOException {
    String within = experiment;
    if (within == null) {
      within = findExperiment();
      findRuns(within, state.family());
      experiment = within;
    }
    Copy copy = copies.get(state.id());
    if (copy == null) {
      copy = create(within, state);
      copies.put(state.id(), copy);
    }
    name(copy, state);
    send(copy, "params", missing(state.params(), copy.params), BATCH);
    copy.params.putAll(state.params());
    send(copy, "tags", missing(state.tags(), copy.tags), BATCH);
    copy.tags.putAll(state.tags());
    send(copy, "metrics", newPoints(copy, state), 10 * BATCH);
    upload(copy, state);
    String status = state.stage().name();
    if (!status.equals(copy.status)) {
      Map<String, Object> fields = new HashMap<>(Map.of("run_id", copy.run, "status", status));
      if (state.stage() != TrackedRun.Stage.RUNNING) {
        fields.put("end_time", System.currentTimeMillis());
      }
      api.post("runs/update", fields);
      copy.status = status;
    }
    return "/#/experiments/" + within + "/runs/" + copy.run;
  }

  private String findExperiment() throws IOException {
    try {
      return existingExperiment();
    } catch (MlflowApi.Rejection absent) {
      if (!absent.code().equals("RESOURCE_DOES_NOT_EXIST")) {
        throw absent;
      }
    }
    try {
      // Without this tag, MLflow 3 opens its pages for language models.
      Pair kind = new Pair("mlflow.experimentKind", "custom_model_development");
      api.post("experiments/create", Map.of("name", experimentName, "tags", List.of(kind)));
    } catch (MlflowApi.Rejection refused) {
      // Another command may have been quicker.
      if (!refused.code().equals("RESOURCE_ALREADY_EXISTS")) {
        throw refused;
      }
    }
    return existingExperiment();
  }

  private String existingExperiment() throws IOException {
    JsonNode found =
        api.get("experiments/get-by-name", Map.of("experiment_name", experimentName))
            .path("experiment");
    if (!found.has("experiment_id")) {
      throw new MlflowApi.Rejection(200, "", "it does not answer as MLflow does");
    }
    if (found.path("lifecycle_stage").asText().equals("deleted")) {
      throw new MlflowApi.Rejection(
          200,
          "",
          "its experiment "
              + Words.quote(experimentName)
              + " is deleted; restore it, or set another tracking.experiment");
    }
    return found.path("experiment_id").asText();
  }

  private void findRuns(String within, String family) throws IOException {
    Map<String, Object> query = new HashMap<>();
    query.put("experiment_ids", List.of(within));
    query.put("filter", "tags.`" + ID + "` LIKE '" + family + "%'");
    String next;
    do {
      JsonNode page = api.post("runs/search", query);
      for (JsonNode found : page.path("runs")) {
        Copy copy = new Copy(found);
        copies.put(copy.tags.getOrDefault(ID, ""), copy);
      }
      next = page.path("next_page_token").asText();
      query.put("page_token", next);
    } while (!next.isEmpty());
  }

  private Copy create(String within, RunState state) throws IOException {
    List<Pair> tags = missing(state.tags(), Map.of());
    tags.add(new Pair(ID, state.id()));
    if (state.parent() != null) {
      tags.add(new Pair("mlflow.parentRunId", requireNonNull(copies.get(state.parent())).run));
    }
    Map<String, Object> fields = new HashMap<>();
    fields.put("experiment_id", within);
    fields.put("run_name", state.name());
    fields.put("user_id", System.getProperty("user.name"));
    fields.put("start_time", state.startMillis());
    fields.put("tags", tags);
    return new Copy(api.post("runs/create", fields).path("run"));
  }

  /** Params cannot change, so a child that was fitted anew stands beside its forerunner. */
  private void name(Copy copy, RunState state) throws IOException {
    if (copy.name.equals(state.name() + REPLACED)) {
      rename(copy, state.name());
    }
    for (Map.Entry<String, Copy> other : copies.entrySet()) {
      if (other.getValue().name.equals(state.name()) && state.replaces(other.getKey())) {
        rename(other.getValue(), state.name() + REPLACED);
      }
    }
  }

  private void rename(Copy copy, String name) throws IOException {
    api.post("runs/set-tag", Map.of("run_id", copy.run, "key", "mlflow.runName", "value", name));
    copy.name = name;
  }

  private static List<Pair> missing(Map<String, String> wanted, Map<String, String> held) {
    return wanted.entrySet().stream()
        .filter(entry -> !entry.getValue().equals(held.get(entry.getKey())))
        .map(entry -> new Pair(entry.getKey(), entry.getValue()))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private List<Point> newPoints(Copy copy, RunState state) throws IOException {
    long now = System.currentTimeMillis();
    List<Point> points = new ArrayList<>();
    state
        .scores()
        .forEach(
            (key, value) -> {
              if (!value.equals(copy.scores.put(key, value))) {
                points.add(new Point(key, value, now, 0));
              }
            });
    for (Map.Entry<String, Map<Integer, Double>> curve : state.curves().entrySet()) {
      Set<Integer> held = steps(copy, curve.getKey());
      curve
          .getValue()
          .forEach(
              (step, value) -> {
                if (held.add(step)) {
                  points.add(new Point(curve.getKey(), value, now, step));
                }
              });
    }
    return points;
  }

  private Set<Integer> steps(Copy copy, String curve) throws IOException {
    Set<Integer> held = copy.steps.get(curve);
    if (held == null) {
      held = new HashSet<>();
      Integer last = copy.lastSteps.get(curve);
      if (last != null && copy.wasFinished) {
        IntStream.rangeClosed(0, last).forEach(held::add);
      } else if (last != null) {
        Map<String, String> query =
            Map.of("run_id", copy.run, "metric_key", curve, "max_results", "25000");
        for (JsonNode point : api.get("metrics/get-history", query).path("metrics")) {
          held.add(point.path("step").asInt());
        }
      }
      copy.steps.put(curve, held);
    }
    return held;
  }

  private void send(Copy copy, String kind, List<?> entries, int most) throws IOException {
    for (int from = 0; from < entries.size(); from += most) {
      List<?> batch = entries.subList(from, Math.min(entries.size(), from + most));
      api.post("runs/log-batch", Map.of("run_id", copy.run, kind, batch));
    }
  }

  /** A server that cannot store files still gets everything else. */
  private void upload(Copy copy, RunState state) throws IOException {
    for (Map.Entry<String, byte[]> file : state.files().entrySet()) {
      if (!Arrays.equals(file.getValue(), copy.files.put(file.getKey(), file.getValue()))) {
        try {
          api.upload(copy.run, copy.artifacts, file.getKey(), file.getValue());
        } catch (MlflowApi.Rejection e) {
          onLostFile.accept(file.getKey() + " is not stored, as " + MlflowApi.explain(e));
        }
      }
    }
  }
}
