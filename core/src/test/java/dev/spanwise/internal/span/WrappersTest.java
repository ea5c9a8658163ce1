package dev.spanwise.internal.span;

import static io.opentelemetry.api.common.AttributeKey.longKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A wrapper that shows only a span's ids, as bridges make them, finds the span's trace. */
class WrappersTest extends WithExporter {
  private static Context wrapperOf(SpanContext ids) {
    return Context.root().with(Span.wrap(ids));
  }

  /** Returns equal ids that share no object with these. */
  private static SpanContext retyped(SpanContext ids) {
    return SpanContext.create(
        String.valueOf(ids.getTraceId().toCharArray()),
        String.valueOf(ids.getSpanId().toCharArray()),
        ids.getTraceFlags(),
        ids.getTraceState());
  }

  private Span startIn(Context parent, String name) {
    return tracer.spanBuilder(name).setParent(parent).startSpan();
  }

  @Test
  void anEndedSpansTraceIsFoundAfterAnyLoadAndCollection() {
    start("SPANWISE_TAIL_RATIO", "0", "SPANWISE_TAIL_SLOW", "1h");
    Span job = startIn(Context.root(), "job");
    Span enqueue = startIn(Context.root().with(job), "enqueue");
    Context wrapper = wrapperOf(retyped(enqueue.getSpanContext()));
    enqueue.end();
    for (int i = 0; i < 100_000; i++) {
      Span other = startIn(Context.root(), "other");
      assertThat(other.getSpanContext().isValid()).isTrue();
      other.end();
    }
    System.gc();
    spanwise.flush();
    startIn(wrapper, "retry").setStatus(StatusCode.ERROR).end();
    job.end();
    assertThat(names()).containsExactly("enqueue", "retry", "job");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachOfManyOpenSpansIsFoundEvenAmongVisitsOfOneTrace(boolean oneTrace) {
    start();
    SpanOptions options = oneTrace ? continuing("open", "1".repeat(32)) : SpanOptions.named("open");
    List<Span> open = new ArrayList<>();
    List<Context> wrappers = new ArrayList<>();
    for (int i = 0; i < 30_000; i++) {
      open.add(Spans.startSpan(options.inactive()).setAttribute("own", i));
      wrappers.add(wrapperOf(open.get(i).getSpanContext()));
    }
    for (int i = 0; i < open.size(); i++) {
      int number = i;
      wrappers.get(i).wrap(() -> Spans.setTraceAttribute("shared", number)).run();
    }
    open.forEach(Span::end);
    assertThat(spans())
        .hasSize(open.size())
        .map(SpanData::getAttributes)
        .allMatch(found -> found.get(longKey("own")).equals(found.get(longKey("shared"))));
  }

  @Test
  void aChildUnderAWrapperOfADroppedSpanIsDroppedUnderAnySampler() {
    builder.dropSpans("name:heartbeat");
    start("OTEL_TRACES_SAMPLER", "always_on");
    Span root = startIn(Context.root(), "root");
    for (Context parent : List.of(Context.root(), Context.root().with(root))) {
      Context wrapper = wrapperOf(retyped(startIn(parent, "heartbeat").getSpanContext()));
      System.gc();
      Span child = startIn(wrapper, "child");
      startIn(wrapperOf(child.getSpanContext()), "grandchild").end();
      child.end();
    }
    root.end();
    assertThat(names()).containsExactly("root");
  }

  @Test
  void aWrapperOfAHiddenSpanLeadsToTheVisibleOnesTrace() {
    builder.hideSpans("name:hidden");
    start();
    Span root = startIn(Context.root(), "root");
    Span hidden = startIn(Context.root().with(root), "hidden");
    wrapperOf(hidden.getSpanContext()).wrap(() -> Spans.setTraceAttribute("shared", 1)).run();
    root.end();
    assertThat(span("root").getAttributes().get(longKey("shared"))).isEqualTo(1);
  }
}
