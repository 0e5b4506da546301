package roadcast.models.internal.ensemble;

import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;

/** A trainer that can train several networks in one fit, each with checkpoints of its own. */
public interface MemberTrainers extends Trainer {
  /**
   * The trainer of a network that comes before this trainer's own. Members are asked for in the
   * same order in every attempt.
   */
  Trainer forMember(String name, TrainingSettings settings);
}
