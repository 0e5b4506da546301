package roadcast.serving.internal.monitor;

import static java.util.Objects.requireNonNull;

import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns what is found at nodes, step by step, into alerts that open and close once. A node joins an
 * alert of its kind that holds a neighbour, and an alert closes when all its nodes have been clear
 * for a few steps.
 */
public final class AlertBook {
  private static final int CLEAR_STEPS = 3;
  private static final int MOST_CLOSED = 100;

  /**
   * What is amiss at a node.
   *
   * @param severity orders the findings of one kind; for expected congestion, its probability
   */
  record Symptom(String node, double severity, String message) {}

  private static final class Open {
    final long id;
    final Alert.Kind kind;
    final @Nullable LocalDateTime opened;
    final Set<String> nodes = new LinkedHashSet<>();

    /** The nodes that are still part of it, with the steps for which each has been clear. */
    final Map<String, Integer> held = new HashMap<>();

    String message = "";
    @Nullable Double probability;

    Open(long id, Alert.Kind kind, @Nullable LocalDateTime opened) {
      this.id = id;
      this.kind = kind;
      this.opened = opened;
    }

    Alert alert(@Nullable LocalDateTime closed) {
      return new Alert(id, kind, opened, closed, List.copyOf(nodes), message, probability);
    }
  }

  private final List<Open> open = new ArrayList<>();
  private final Deque<Alert> closed = new ArrayDeque<>();
  private final Consumer<Alert> opening;
  private long opened;

  /** The consumer hears of each alert as it opens. */
  public AlertBook(Consumer<Alert> opening) {
    this.opening = opening;
  }

  /** The most urgent kind first, and within it the newest. */
  public List<Alert> open() {
    return open.stream()
        .map(each -> each.alert(null))
        .sorted(Comparator.comparing(Alert::kind).thenComparing(alert -> -alert.id()))
        .toList();
  }

  /** The last ones that closed, the newest first. */
  public List<Alert> closed() {
    return List.copyOf(closed);
  }

  /** The nodes that open alerts of a kind hold. */
  Set<String> holding(Alert.Kind kind) {
    return ofKind(kind).flatMap(each -> each.held.keySet().stream()).collect(Collectors.toSet());
  }

  boolean isOpen(Alert.Kind kind) {
    return ofKind(kind).findAny().isPresent();
  }

  private Stream<Open> ofKind(Alert.Kind kind) {
    return open.stream().filter(each -> each.kind == kind);
  }

  /** Opens or rewords the one alert of a kind that is about no node; a null message closes it. */
  public void set(Alert.Kind kind, @Nullable LocalDateTime time, @Nullable String message) {
    Open own = ofKind(kind).findAny().orElse(null);
    if (message == null) {
      if (own != null) {
        close(own, time);
      }
    } else if (own == null) {
      own = begin(kind, time);
      own.message = message;
      opening.accept(own.alert(null));
    } else {
      own.message = message;
    }
  }

  /**
   * Takes all that was found of one kind at a step.
   *
   * @param together whether all that begins at this step is one alert, wherever it lies
   */
  void update(
      Alert.Kind kind,
      LocalDateTime time,
      List<Symptom> found,
      Function<String, List<String>> neighbours,
      boolean together) {
    Map<String, Open> owners = new HashMap<>();
    for (Open each : ofKind(kind).toList()) {
      each.held.replaceAll((node, clear) -> clear + 1);
      each.held.keySet().forEach(node -> owners.put(node, each));
    }
    Set<String> loose = new LinkedHashSet<>();
    found.stream().map(Symptom::node).filter(node -> !owners.containsKey(node)).forEach(loose::add);
    spread(List.copyOf(new TreeSet<>(owners.keySet())), owners, loose, neighbours);
    List<Open> begun = new ArrayList<>();
    while (!loose.isEmpty()) {
      String seed = loose.iterator().next();
      if (!together || begun.isEmpty()) {
        begun.add(begin(kind, time));
      }
      loose.remove(seed);
      owners.put(seed, begun.get(begun.size() - 1));
      spread(List.of(seed), owners, loose, neighbours);
    }
    // The worst comes last, and so gives its alert the words.
    for (Symptom symptom :
        found.stream().sorted(Comparator.comparingDouble(Symptom::severity)).toList()) {
      Open own = requireNonNull(owners.get(symptom.node()));
      own.nodes.add(symptom.node());
      own.held.put(symptom.node(), 0);
      own.message = symptom.message();
      own.probability = kind == Alert.Kind.CONGESTION ? symptom.severity() : null;
    }
    begun.forEach(each -> opening.accept(each.alert(null)));
    for (Open each : ofKind(kind).toList()) {
      each.held.values().removeIf(clear -> clear >= CLEAR_STEPS);
      if (each.held.isEmpty()) {
        close(each, time);
      }
    }
  }

  /** Gives each loose node that can be reached from these, through loose ones, to their alert. */
  private static void spread(
      List<String> from,
      Map<String, Open> owners,
      Set<String> loose,
      Function<String, List<String>> neighbours) {
    Deque<String> frontier = new ArrayDeque<>(from);
    while (!frontier.isEmpty() && !loose.isEmpty()) {
      String node = frontier.remove();
      for (String next : neighbours.apply(node)) {
        if (loose.remove(next)) {
          owners.put(next, requireNonNull(owners.get(node)));
          frontier.add(next);
        }
      }
    }
  }

  private Open begin(Alert.Kind kind, @Nullable LocalDateTime time) {
    Open own = new Open(++opened, kind, time);
    open.add(own);
    return own;
  }

  private void close(Open own, @Nullable LocalDateTime time) {
    open.remove(own);
    closed.addFirst(own.alert(time));
    if (closed.size() > MOST_CLOSED) {
      closed.removeLast();
    }
  }
}
