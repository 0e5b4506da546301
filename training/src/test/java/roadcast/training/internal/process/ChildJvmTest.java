package roadcast.training.internal.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.models.internal.neural.kernels.cuda.driver.CudaFailure;
import roadcast.training.Leaderboard;
import roadcast.training.Listener;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.ProgressEvent;

/** What happens in a child arrives in its parent as the same typed value. */
class ChildJvmTest {
  private static final List<ProgressEvent> EVENTS =
      List.of(
          new ProgressEvent.Note("@roadcast RESULT 1\n\u2028", true),
          new ProgressEvent.Warning("Stopped.", true),
          new ProgressEvent.Downloading("a.csv", 1L << 40, -1),
          new ProgressEvent.Fitting(List.of(3, 2)),
          new ProgressEvent.Stepped(new Listener.Step(1, 2, 3, 4, 5, 0.5, 100, null)),
          new ProgressEvent.EpochEnded(new Listener.Epoch(1, 2, 0.5, Double.NaN, 1e-3, 7)),
          new ProgressEvent.Fitted(1),
          new ProgressEvent.Standings(new Leaderboard("mae", List.of(), null, 0, 1)));

  private record Tell() implements ChildRequest<String> {
    @Override
    public String answer(Listener listener) {
      System.out.println("plain output");
      EVENTS.forEach(event -> event.tell(listener));
      return "done";
    }
  }

  private enum Fault {
    DIVERGENCE,
    REFUSAL_THAT_SPEAKS_OF_MEMORY,
    FULL_HEAP,
    FULL_CARD,
    BAD_CARD,
    CRASH_THAT_SPEAKS_OF_MEMORY
  }

  private record Fail(Fault fault) implements ChildRequest<String> {
    @Override
    public String answer(Listener listener) {
      throw switch (fault) {
        case DIVERGENCE ->
            new BadInputException(
                "b", "worded anew", "C", RefusalKind.DIVERGED.refusal("a", "b", "C"));
        case REFUSAL_THAT_SPEAKS_OF_MEMORY -> new BadInputException("model", "no memory", "C");
        case FULL_HEAP -> new IllegalStateException(new OutOfMemoryError("heap"));
        case FULL_CARD -> new CudaFailure(CudaFailure.Kind.OUT_OF_MEMORY, "full");
        case BAD_CARD -> new CudaFailure(CudaFailure.Kind.OTHER, "hot");
        case CRASH_THAT_SPEAKS_OF_MEMORY -> new IllegalStateException("memory: the loss diverged");
      };
    }
  }

  @Test
  void everyKindOfEventArrivesWhole() {
    List<ProgressEvent> heard = new ArrayList<>();
    List<String> log = new ArrayList<>();
    try (ChildJvm child = ChildJvm.onCpu(1)) {
      assertThat(child.call(new Tell(), String.class, (EventSink) heard::add, log::add))
          .isEqualTo("done");
    }
    assertThat(heard).isEqualTo(EVENTS).hasSameSizeAs(ProgressEvent.class.getPermittedSubclasses());
    assertThat(log).containsExactly("plain output");
  }

  @Test
  void aFailureKeepsItsKindWhateverItsWords() {
    try (ChildJvm child = ChildJvm.onCpu(1)) {
      assertThat(Fault.values())
          .extracting(
              fault ->
                  kind(
                      catchThrowable(
                          () ->
                              child.call(
                                  new Fail(fault), String.class, Listener.SILENT, line -> {}))))
          .containsExactly(
              RefusalKind.DIVERGED,
              RefusalKind.OTHER,
              List.of(true, false),
              List.of(true, true),
              List.of(false, true),
              List.of(false, false));
    }
  }

  private static Object kind(Throwable thrown) {
    WorkerFailure failure = WorkerFailure.of(thrown);
    return failure instanceof WorkerFailure.Crashed crash
        ? List.of(crash.outOfMemory(), crash.cardFault())
        : ((WorkerFailure.Refused) failure).kind();
  }

  @Test
  void aGarbledEndingStillEndsTheRequest() {
    List<String> log = new ArrayList<>();
    assertThat(
            ChildJvm.follow(ChildPipe.Line.parse("@roadcast EVENT {"), Listener.SILENT, log::add))
        .isEmpty();
    assertThat(
            ChildJvm.follow(
                ChildPipe.Line.parse("BLAS @roadcast CRASH ["), Listener.SILENT, log::add))
        .containsInstanceOf(WorkerFailure.Crashed.class);
    assertThat(log).containsExactly("{", "[");
  }

  @Test
  void aCardsHeapStartsLargerUnlessItIsLimitedOrTheUserSaysOtherwise() {
    List<String> roomy = new ArrayList<>(List.of("-Xms128m", "-XX:InitialHeapSize=512m"));
    List<String> tight = new ArrayList<>(List.of("-Xms128m"));
    ChildJvm.enlargeHeap(roomy, 64L << 30);
    ChildJvm.enlargeHeap(tight, 200L << 20);
    assertThat(roomy)
        .containsExactly("-Xms128m", "-XX:InitialHeapSize=2048m", "-XX:InitialHeapSize=512m");
    assertThat(tight).containsExactly("-Xms128m");
  }
}
