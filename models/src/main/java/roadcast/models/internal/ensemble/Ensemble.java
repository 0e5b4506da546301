package roadcast.models.internal.ensemble;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.lookback.CovariateSpec;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.models.internal.neural.networks.Roadnet;
import roadcast.models.internal.statistical.median.MedianAr;
import roadcast.models.internal.warm.WarmStart;
import roadcast.models.network.NetworkModel;

/**
 * The {@code ensemble} model: a weighted mean of its members' forecasts, as in <a
 * href="https://doi.org/10.1057/jors.1969.103">Bates and Granger (1969)</a>. The members are fitted
 * one after another, on the same parts.
 */
public record Ensemble(List<Member> members) implements CovariateSpec {
  public static final Ensemble DEFAULTS =
      new Ensemble(List.of(Member.of(new Roadnet.Type()), Member.of(new MedianAr.Type())));

  private static final int MOST_MEMBERS = 32;

  /**
   * A model's section.
   *
   * @param training null for a model that uses no trainer
   */
  @JsonPropertyOrder({"type", "spec", "training"})
  public record Member(
      String type, @JsonUnwrapped ModelSpec spec, @Nullable TrainingSettings training) {
    static Member of(ModelType type) {
      return new Member(
          type.name(), type.defaults(), type.defaults().trainingDefaults().orElse(null));
    }
  }

  public Ensemble {
    members = List.copyOf(members);
    Require.that(
        members.size() >= 2 && members.size() <= MOST_MEMBERS,
        "members",
        "it has " + Words.count(members.size(), "model"),
        "List from 2 to " + MOST_MEMBERS + ", as in [{type: roadnet}, {type: median-ar}]");
  }

  @Override
  public Forecaster fit(FitContext context) {
    List<Forecaster> fitted = new ArrayList<>();
    try {
      for (Member member : members) {
        String name = "member " + (fitted.size() + 1) + " (" + member.type() + ")";
        int index = fitted.size();
        Optional<WarmStart> start =
            WarmStart.of(context)
                .map(whole -> whole.withModel(EnsembleForecaster.stateOf(index, whole.model())));
        boolean cold = start.isPresent() && DefinedNetwork.of(member.spec()).isEmpty();
        context.note("Fitting " + name + (cold ? " anew, as it cannot start warm." : "."));
        long seed = Seeds.derive(context.seed(), index);
        fitted.add(
            member
                .spec()
                .fit(new MemberContext(context, seed, trainer(index, name, context), start)));
      }
      return new EnsembleForecaster(fitted, context.horizon(), MemberWeights.fit(fitted, context));
    } catch (RuntimeException | Error e) {
      fitted.forEach(Forecaster::close);
      throw e;
    }
  }

  /**
   * The last network has the fit's own trainer, so a sweep's pauses and a run's curve are of it.
   */
  private Supplier<Trainer> trainer(int index, String name, FitContext context) {
    TrainingSettings settings = members.get(index).training();
    if (settings == null
        || members.stream().skip(index + 1L).allMatch(later -> later.training() == null)) {
      return context::trainer;
    }
    Trainer own = ((MemberTrainers) context.trainer()).forMember(name, settings);
    return () -> own;
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return EnsembleForecaster.load(members.stream().map(Member::spec).toList(), state, compute);
  }

  /** The settings of its last network. */
  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return members.stream()
        .flatMap(member -> Stream.ofNullable(member.training()))
        .reduce((earlier, later) -> later);
  }

  @Override
  public boolean needsGraph() {
    return members.stream().anyMatch(member -> member.spec().needsGraph());
  }

  @Override
  public boolean readsCovariates() {
    return members.stream()
        .anyMatch(member -> member.spec() instanceof CovariateSpec spec && spec.readsCovariates());
  }

  /**
   * Whether a model is a network of Roadcast's own layers, or an ensemble whose networks all are.
   */
  public static boolean hasOwnLayers(ModelSpec spec) {
    if (spec instanceof Ensemble ensemble) {
      return ensemble.trainingDefaults().isPresent()
          && ensemble.members.stream()
              .allMatch(member -> member.training() == null || hasOwnLayers(member.spec()));
    }
    return spec instanceof NetworkSpec || spec instanceof NetworkModel;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("ensemble", DEFAULTS);
    }
  }
}
