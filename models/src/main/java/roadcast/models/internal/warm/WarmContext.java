package roadcast.models.internal.warm;

import java.util.Optional;
import roadcast.models.FitContext;

/** The context of a fit that may be an update's. Its trainer is then a {@link FineTuner}. */
public interface WarmContext extends FitContext {
  Optional<WarmStart> warmStart();
}
