package dev.spanwise.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.Phase;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that schedules its own next round must not keep the rounds before it. */
class EarlierWorkTest {
  private static final int ROUNDS = 20;

  /** Does a round, and shows an object of it while its context is current. */
  private interface Round extends Consumer<Consumer<Object>> {}

  private final Lifecycle lifecycle = Lifecycle.create();
  private final List<WeakReference<Object>> shown = new ArrayList<>();
  private final List<Runnable> pending = new ArrayList<>();

  private List<Round> rounds() {
    return List.of(
        show -> Spans.runInSpan("poll", show::accept),
        show -> lifecycle.runInWorkflow("poll", flow -> show.accept(Event.current())),
        show ->
            lifecycle.runInWorkflow(
                "poll", flow -> flow.runInStep("step", span -> show.accept(Event.current()))),
        show -> request(lifecycle.startRequest("GET", "", "/", Context.current()), show),
        show -> request(lifecycle.adoptRequest("GET", "", "/", Context.current()), show),
        show -> request(lifecycle.startEvent(Lifecycle.INIT, Context.current()), show),
        show -> request(lifecycle.startEvent("http", Context.current()), show),
        show -> TypedSpans.runInSpan(SpanType.TOOL_CALL.named("poll"), show::accept),
        show -> TypedSpans.runInSpan(SpanType.GENERIC.named("poll").internal(), show::accept),
        show ->
            TypedSpans.runInSpan(
                SpanType.AGENT_RUN.named("agent"),
                agent ->
                    lifecycle.runInWorkflow(
                        "plan",
                        flow ->
                            TypedSpans.runInSpan(
                                SpanType.TOOL_CALL.named("later"), tool -> show.accept(agent)))));
  }

  private static void request(Event event, Consumer<Object> show) {
    try (event;
        Scope scope = event.makeCurrent();
        Phase before = event.startInterceptorsBefore()) {
      before.startInterceptor("guard").runInPhase(span -> show.accept(event));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"always_on", "always_off"})
  void endedRoundsAreFreed(String sampler) {
    try (Spanwise engine =
        Tracing.into(new Collected()).setting("OTEL_TRACES_SAMPLER", sampler).start()) {
      List<WeakReference<Object>> old = new ArrayList<>();
      for (Round round : rounds()) {
        shown.clear();
        run(round);
        for (int i = 1; i < ROUNDS; i++) {
          pending.remove(pending.size() - 1).run();
        }
        old.addAll(shown.subList(0, ROUNDS - 2));
      }
      System.gc();

      assertThat(pending).hasSameSizeAs(rounds());
      assertThat(old).map(Reference::get).containsOnlyNulls();
    }
  }

  private void run(Round round) {
    round.accept(
        own -> {
          shown.add(new WeakReference<>(own));
          pending.add(Spans.wrap(() -> run(round)));
        });
  }

  @Test
  void aSpanBelowFreedOnesStillCountsTowardsTheOpenAgent() {
    try (Spanwise engine = Tracing.into(new Collected()).start();
        TypedSpan<AgentRun> agent = TypedSpans.startSpan(SpanType.AGENT_RUN.named("agent"))) {
      TypedSpan<?> last = agent;
      for (int i = 0; i < ROUNDS; i++) {
        String parentId = last.getId();
        TypedSpan<ModelGeneration> call =
            last.createChildSpan(SpanType.MODEL_GENERATION.named("m"));
        if (i == ROUNDS - 1) {
          System.gc();
        }
        call.end(update -> update.attribute(ModelGeneration.USAGE, TokenCounts.of(2, 1)));
        assertThat(call.getParent()).isSameAs(last);
        assertThat(call.getParentSpanId()).isEqualTo(parentId);
        assertThat(last.isRootSpan()).isEqualTo(i == 0);
        last = call;
      }

      assertThat(agent.getAttribute(AgentRun.USAGE)).isEqualTo(TokenCounts.of(2 * ROUNDS, ROUNDS));
    }
  }
}
