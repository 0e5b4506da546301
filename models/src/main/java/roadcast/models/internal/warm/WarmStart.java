package roadcast.models.internal.warm;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.models.FitContext;
import roadcast.models.ModelState;

/**
 * An earlier fit of a part, and how the nodes and steps of a new fit relate to it.
 *
 * @param model what the earlier forecaster saved
 * @param places each node's place in the earlier fit, or {@link #NEW}
 * @param donors for each node, the earlier places whose mean it starts from: its own, or its
 *     neighbours'; none for the mean of all
 * @param rewired whether the graph is another one
 * @param freshSteps how many of the training steps, from the last, the earlier fit did not train on
 * @param earlierSteps how many steps it did train on
 */
public record WarmStart(
    ModelState model,
    List<Integer> places,
    List<List<Integer>> donors,
    boolean rewired,
    int freshSteps,
    int earlierSteps) {
  public static final int NEW = -1;

  /** That of any fit; empty unless it is an update's. */
  public static Optional<WarmStart> of(FitContext context) {
    return context instanceof WarmContext warm ? warm.warmStart() : Optional.empty();
  }

  /** From a model, and what {@link #relation} gave. */
  public static WarmStart of(ModelState model, ModelState relation) {
    List<Integer> places = IntStream.of(relation.ints("places")).boxed().toList();
    Iterator<Integer> all = IntStream.of(relation.ints("donors")).iterator();
    List<List<Integer>> donors = new ArrayList<>();
    for (int count : relation.ints("counts")) {
      donors.add(Stream.generate(all::next).limit(count).toList());
    }
    int[] steps = relation.ints("steps");
    return new WarmStart(
        model, places, donors, relation.ints("rewired")[0] == 1, steps[0], steps[1]);
  }

  /** All but the model. */
  public ModelState relation() {
    return new ModelState()
        .putInts("places", places.stream().mapToInt(place -> place).toArray())
        .putInts("counts", donors.stream().mapToInt(List::size).toArray())
        .putInts("donors", donors.stream().flatMap(List::stream).mapToInt(at -> at).toArray())
        .putInts("rewired", rewired ? 1 : 0)
        .putInts("steps", freshSteps, earlierSteps);
  }

  /** The same for a model within this one. */
  public WarmStart withModel(ModelState inner) {
    return new WarmStart(inner, places, donors, rewired, freshSteps, earlierSteps);
  }

  /** Whether the nodes are all those of an earlier fit of this size, in their places. */
  public boolean keepsNodes(int earlier) {
    return places.equals(IntStream.range(0, earlier).boxed().toList());
  }
}
