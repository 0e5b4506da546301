package roadcast.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import roadcast.training.Listener;

class FitProgressTest {
  private final AtomicLong nanos = new AtomicLong();

  @Test
  void showsLossSpeedAndTimeLeft() {
    FitProgress progress = new FitProgress(List.of(10), nanos::get);
    nanos.set(Duration.ofSeconds(30).toNanos());
    progress.step(new Listener.Step(0, 1, 2, 5, 10, 2.5, 1200, null));
    assertThat(progress.render(120))
        .endsWith("]  25%  epoch 1/2, loss 2.500, 1,200 samples/s, 1:30 left");
    assertThat(progress.render(20)).hasSize(20);
  }

  @Test
  void earlierAttemptsCountAsDoneButNotTowardsTheSpeed() {
    FitProgress progress = new FitProgress(List.of(20, 10, 10), nanos::get);
    progress.finish(0);
    assertThat(progress.render(120)).endsWith("50%  1/3 subgraphs");
    nanos.set(Duration.ofSeconds(10).toNanos());
    progress.step(new Listener.Step(1, 2, 2, 5, 10, 1, 100, null));
    progress.step(new Listener.Step(2, 1, 2, 5, 10, 3, 50, null));
    assertThat(progress.render(120))
        .endsWith("75%  1/3 subgraphs, loss 2.000, 150 samples/s, 0:20 left");
  }
}
