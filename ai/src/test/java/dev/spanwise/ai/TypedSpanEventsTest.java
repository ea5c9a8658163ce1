package dev.spanwise.ai;

import static dev.spanwise.ai.SpanType.AGENT_RUN;
import static dev.spanwise.ai.SpanType.GENERIC;
import static dev.spanwise.ai.SpanType.MODEL_CHUNK;
import static dev.spanwise.ai.SpanType.MODEL_GENERATION;
import static dev.spanwise.ai.SpanType.TOOL_CALL;
import static dev.spanwise.ai.SpanType.WORKFLOW_STEP;
import static dev.spanwise.ai.fixtures.Traced.ordered;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What listeners hear, event by event. */
class TypedSpanEventsTest {
  @RegisterExtension final Traced traced = new Traced();

  @Test
  void aChildInheritsMetadataButNotAttributesOrInput() {
    var agent =
        TypedSpans.startSpan(
            AGENT_RUN
                .named("agent")
                .attribute(AgentRun.MAX_STEPS, 3)
                .metadata("tenant", "t1")
                .input("hi"));
    var tool =
        agent.createChildSpan(
            TOOL_CALL
                .named("tool")
                .attribute(ToolCall.TOOL_TYPE, "function")
                .metadata("step", 1)
                .input(Map.of("city", "Oslo")));
    tool.end(end -> end.output(Map.of("temp", 4)).attribute(ToolCall.SUCCESS, true));
    agent.end(end -> end.output("cold"));

    assertThat(traced.story())
        .containsExactly(
            "span_started agent attributes={maxSteps=3} metadata={tenant=t1} input=hi",
            "span_started tool in=agent attributes={toolType=function} metadata={tenant=t1, step=1} input={city=Oslo}",
            "span_ended tool in=agent attributes={toolType=function, success=true} metadata={tenant=t1, step=1} input={city=Oslo} output={temp=4}",
            "span_ended agent attributes={maxSteps=3} metadata={tenant=t1} input=hi output=cold");
    assertThat(tool.getTraceId()).isEqualTo(agent.getTraceId()).matches("[0-9a-f]{32}");
    assertThat(tool.getId()).isEqualTo(traced.span("execute_tool tool").getSpanId());
    assertThat(tool.getParent()).isSameAs(agent);
    assertThat(tool.getType()).isSameAs(TOOL_CALL);
  }

  @Test
  void laterMetadataGoesNeitherDownNorUp() {
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent").metadata(ordered("a", 1, "b", 1)));
    var tool = agent.createChildSpan(TOOL_CALL.named("tool").metadata("b", null));
    agent.update(update -> update.metadata("late", true));
    tool.end(end -> end.metadata("a", 2));
    agent.end();

    assertThat(tool.getMetadata()).isEqualTo(Map.of("a", 2L));
    assertThat(agent.getMetadata()).isEqualTo(Map.of("a", 1L, "b", 1L, "late", true));
  }

  @Test
  void updatesMergeOneLevelDeepAndReplaceContent() {
    var call =
        TypedSpans.startSpan(
            MODEL_GENERATION
                .named("gen")
                .attribute(ModelGeneration.MODEL, "m1")
                .attribute(
                    ModelGeneration.PARAMETERS, ModelParameters.none().temperature(0.2).topP(0.9))
                .metadata("a", 1)
                .input(ordered("q", "one", "lang", "en")));
    call.update(
        update ->
            update
                .input(Map.of("q", "two"))
                .output(Map.of("draft", "d"))
                .attribute(ModelGeneration.PARAMETERS, ModelParameters.none().temperature(0.7))
                .metadata("b", 2));
    call.end(
        end ->
            end.output(Map.of("text", "done"))
                .attribute(ModelGeneration.FINISH_REASON, "stop")
                .metadata("a", 3));

    assertThat(traced.story())
        .containsExactly(
            "span_started gen attributes={model=m1, parameters={temperature=0.2, top_p=0.9}} metadata={a=1} input={q=one, lang=en}",
            "span_updated gen attributes={model=m1, parameters={temperature=0.7}} metadata={a=1, b=2} input={q=two} output={draft=d}",
            "span_ended gen attributes={model=m1, parameters={temperature=0.7}, finishReason=stop} metadata={a=3, b=2} input={q=two} output={text=done}");
    assertThat(traced.attributes("chat m1")).containsEntry("gen_ai.request.temperature", 0.7);
  }

  /** Older SDKs tell keys apart by type too, and keep the number beside the empty value. */
  @Test
  @Tag("newest-api")
  void aReplacedParameterIsEmptiedOnTheStockSdk() {
    var call =
        TypedSpans.startSpan(
            MODEL_GENERATION
                .named("gen")
                .attribute(ModelGeneration.PARAMETERS, ModelParameters.none().topP(0.9)));
    call.end(
        end -> end.attribute(ModelGeneration.PARAMETERS, ModelParameters.none().temperature(0.7)));

    assertThat(traced.attributes("chat gen"))
        .containsKey("gen_ai.request.top_p")
        .doesNotContainValue(0.9);
  }

  @Test
  void nothingChangesAfterTheEnd() {
    var span = TypedSpans.startSpan(GENERIC.named("op"));
    span.end(end -> end.output("first"));
    span.end(end -> end.output("second"));
    span.error(new IllegalStateException("late"));
    span.update(update -> update.output("late").metadata("late", true));

    assertThat(traced.story()).containsExactly("span_started op", "span_ended op output=first");
    assertThat(span.getOutput()).isEqualTo("first");
    assertThat(traced.span("op").getStatus().getStatusCode()).isEqualTo(StatusCode.UNSET);
  }

  @Test
  void anErrorEndsTheSpan() {
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
    var tool = agent.createChildSpan(TOOL_CALL.named("tool"));
    tool.error(
        ErrorInfo.of("no such city")
            .id("TOOL_FAILED")
            .domain("TOOL")
            .category("USER")
            .details(Map.of("city", "Oslo")),
        end -> end.attribute(ToolCall.SUCCESS, false).metadata("attempt", 1));
    agent.error(new IOException("gave up"));

    assertThat(traced.story())
        .containsExactly(
            "span_started agent",
            "span_started tool in=agent",
            "span_ended tool in=agent attributes={success=false} metadata={attempt=1} error=no such city",
            "span_ended agent error=java.io.IOException: gave up");
    assertThat(tool.getErrorInfo())
        .extracting(
            ErrorInfo::getId, ErrorInfo::getDomain, ErrorInfo::getCategory, ErrorInfo::getDetails)
        .containsExactly("TOOL_FAILED", "TOOL", "USER", Map.of("city", "Oslo"));
    assertThat(traced.attributes("execute_tool tool"))
        .containsAllEntriesOf(
            Map.of(
                "error.type",
                "TOOL_FAILED",
                "spanwise.error.domain",
                "TOOL",
                "spanwise.error.category",
                "USER",
                "spanwise.error.details",
                "{\"city\":\"Oslo\"}"));
    assertThat(traced.attributes("invoke_agent agent"))
        .containsEntry("error.type", "java.io.IOException");
    assertThat(traced.span("invoke_agent agent").getStatus().getDescription()).isEqualTo("gave up");
    assertThat(traced.span("invoke_agent agent").getEvents())
        .singleElement()
        .asString()
        .contains("anErrorEndsTheSpan");
  }

  @Test
  void anErrorThatKeepsTheSpanOpenIsAnUpdateAndStays() {
    var span = TypedSpans.startSpan(GENERIC.named("op"));
    span.error(ErrorInfo.of("first try"), SpanUpdate::keepOpen);
    assertThat(traced.spans()).isEmpty();
    span.end();

    assertThat(traced.story())
        .containsExactly(
            "span_started op", "span_updated op error=first try", "span_ended op error=first try");
    assertThat(traced.span("op").getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
  }

  @Test
  void anEventSpanIsOneEndedEventOfNoLength() {
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
    var chunk =
        agent.createEventSpan(
            MODEL_CHUNK
                .named("chunk")
                .attribute(ModelChunk.CHUNK_TYPE, "text")
                .attribute(ModelChunk.SEQUENCE_NUMBER, 0)
                .output("Hel"));
    chunk.update(update -> update.output("x"));
    chunk.error(new IllegalStateException("boom"));
    chunk.end();
    assertThat(TypedSpans.current()).isSameAs(agent);
    agent.end();

    assertThat(traced.story())
        .containsExactly(
            "span_started agent",
            "span_ended chunk in=agent attributes={chunkType=text, sequenceNumber=0} output=Hel event=true",
            "span_ended agent");
    assertThat(traced.span("chunk").getEndEpochNanos())
        .isEqualTo(traced.span("chunk").getStartEpochNanos());
    assertThat(traced.attributes("chunk")).containsEntry("spanwise.event", true);
  }

  @Test
  void hiddenInputIsOnNoSpanAndTagsAreOnTheRootAlone() {
    var agent =
        TypedSpans.startSpan(
            AGENT_RUN
                .named("agent")
                .input("question")
                .attribute(AgentRun.INSTRUCTIONS, "be brief")
                .hideInput()
                .tags("beta", "eu"));
    agent
        .createChildSpan(TOOL_CALL.named("tool").input(Map.of("city", "Oslo")))
        .end(end -> end.output(4));
    agent.end(end -> end.output("answer"));

    assertThat(traced.story())
        .containsExactly(
            "span_started agent tags=[beta, eu]",
            "span_started tool in=agent",
            "span_ended tool in=agent output=4",
            "span_ended agent output=answer tags=[beta, eu]");
    assertThat(traced.spans().toString()).doesNotContain("question", "Oslo", "be brief");
    assertThat(traced.attributes("invoke_agent agent"))
        .containsEntry("spanwise.tags", List.of("beta", "eu"));
  }

  @Test
  void hidingCoversTheRestOfTheTraceAndNoOther() {
    Spans.runInSpan(
        "request",
        request -> {
          TypedSpans.inSpan(AGENT_RUN.named("first").hideOutput(), span -> "private");
          TypedSpans.inSpan(AGENT_RUN.named("sibling").input("kept"), span -> "private");
          TypedSpans.inSpan(AGENT_RUN.named("job").noParent(), span -> "public");
        });

    assertThat(traced.story())
        .contains(
            "span_ended first", "span_ended sibling input=kept", "span_ended job output=public");
  }

  @Test
  void anInternalSpanHandsItsChildrenAndItsMetadataOn() {
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
    var hidden =
        agent.createChildSpan(WORKFLOW_STEP.named("hidden").internal().metadata("via", "hidden"));
    Spans.runInSpan("plain", span -> {});
    var tool = TypedSpans.startSpan(TOOL_CALL.named("tool"));
    tool.end();
    hidden.end();
    agent.end();

    assertThat(traced.story())
        .containsExactly(
            "span_started agent",
            "span_started tool in=agent metadata={via=hidden}",
            "span_ended tool in=agent metadata={via=hidden}",
            "span_ended agent");
    assertThat(hidden.isInternal() && hidden.isValid()).isTrue();
    assertThat(hidden.exportSpan().getName()).isEqualTo("hidden");
    assertThat(tool.getParentSpanId()).isEqualTo(agent.getId());
    assertThat(tool.getParentSpanId(true)).isEqualTo(hidden.getId()).isNotEqualTo(agent.getId());
    assertThat(tool.exportSpan(true).getParentSpanId()).isEqualTo(hidden.getId());
    assertThat(tool.getExternalParentSpanId()).isNull();
    assertThat(traced.spans()).hasSize(3);
    assertThat(traced.span("execute_tool tool").getParentSpanId()).isEqualTo(agent.getId());
    assertThat(traced.span("plain").getParentSpanId()).isEqualTo(agent.getId());
  }

  @Test
  void aSettingShowsInternalSpans() {
    traced.settings(Map.of("spanwise.ai.internal.spans", "true"));
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
    var hidden =
        agent.createChildSpan(WORKFLOW_STEP.named("hidden").internal().metadata("via", "hidden"));
    var tool = hidden.createChildSpan(TOOL_CALL.named("tool"));
    tool.end();
    hidden.end();
    agent.end();

    assertThat(traced.story())
        .containsExactly(
            "span_started agent",
            "span_started hidden in=agent metadata={via=hidden} internal=true",
            "span_started tool in=hidden metadata={via=hidden}",
            "span_ended tool in=hidden metadata={via=hidden}",
            "span_ended hidden in=agent metadata={via=hidden} internal=true",
            "span_ended agent");
    assertThat(tool.getParentSpanId()).isEqualTo(agent.getId());
    assertThat(tool.getParentSpanId(true)).isEqualTo(hidden.getId());
    assertThat(traced.span("execute_tool tool").getParentSpanId()).isEqualTo(hidden.getId());
  }

  @Test
  void anInternalRootNeverCostsATraceItsRootOrItsTags() {
    TypedSpanOptions<Void> internal = GENERIC.named("runner").internal().tags("beta");
    TypedSpans.runInSpan(internal, span -> span.createChildSpan(AGENT_RUN.named("alone")).end());
    Spans.runInSpan(
        "request",
        request ->
            TypedSpans.runInSpan(
                internal, span -> span.createChildSpan(AGENT_RUN.named("served")).end()));

    assertThat(traced.story())
        .filteredOn(line -> line.startsWith("span_ended"))
        .containsExactly(
            "span_ended alone in=runner",
            "span_ended runner tags=[beta] internal=true",
            "span_ended served tags=[beta]");
    assertThat(traced.span("invoke_agent served").getParentSpanId())
        .isEqualTo(traced.span("request").getSpanId());
  }

  @Test
  void theRequestContextIsASnapshotFromWhichNamedValuesAreLifted() {
    traced.settings(Map.of("spanwise.ai.context.keys", " userId, "));
    Map<String, Object> context =
        ordered("userId", "u1", "org", ordered("plan", "pro", "seats", 5), "token", "abc");
    var agent =
        TypedSpans.startSpan(
            AGENT_RUN.named("agent").requestContext(context).requestContextKeys("org.plan"));
    context.put("userId", "u2");
    agent.createChildSpan(GENERIC.named("without")).end();
    agent.createChildSpan(GENERIC.named("with").requestContext(context)).end();
    agent.end();

    String first = " metadata={userId=u1, org={plan=pro}}";
    String rest = ", org={plan=pro, seats=5}, token=[REDACTED]}";
    String with = " with in=agent metadata={userId=u2, org={plan=pro}} context={userId=u2" + rest;
    assertThat(traced.story())
        .containsExactly(
            "span_started agent" + first + " context={userId=u1" + rest,
            "span_started without in=agent" + first,
            "span_ended without in=agent" + first,
            "span_started" + with,
            "span_ended" + with,
            "span_ended agent" + first + " context={userId=u1" + rest);
    assertThat(traced.attributes("with"))
        .containsEntry("spanwise.metadata.org", "{\"plan\":\"pro\"}")
        .containsKey("spanwise.request_context");
  }

  @Test
  void anUnsampledTreeIsNoOpAndReadsNothing() {
    traced.sampleWith(Sampler.alwaysOff());
    AtomicInteger reads = new AtomicInteger();
    Object costly =
        new Object() {
          @Override
          public String toString() {
            return "read " + reads.incrementAndGet();
          }
        };
    var agent =
        TypedSpans.startSpan(
            AGENT_RUN.named("agent").input(costly).metadata("a", costly).requestContext(costly));
    var tool = agent.createChildSpan(TOOL_CALL.named("tool").input(costly));
    var note = tool.createEventSpan(GENERIC.named("note").output(costly));
    SpanContext propagated = Spans.current().getSpanContext();
    tool.update(update -> update.output(costly.toString()));
    tool.error(new IllegalStateException("boom"), end -> end.output(costly));
    tool.end();
    agent.end();

    for (TypedSpan<?> span : List.of(agent, tool, note)) {
      assertThat(span.getId() + " " + span.getTraceId()).isEqualTo("no-op no-op-trace");
      assertThat(span.isValid()).isFalse();
      assertThat(span.isRootSpan()).isEqualTo(span == agent);
      assertThat(span.getEndTime()).isNull();
      assertThat(span.exportSpan()).isNull();
    }
    assertThat(propagated.isValid() && !propagated.isSampled()).isTrue();
    assertThat(reads).hasValue(0);
    assertThat(traced.events()).isEmpty();
    assertThat(traced.spans()).isEmpty();
  }

  @Test
  void withoutAnEngineEverySpanIsANoOp() {
    Spans.install(OpenTelemetry.noop());
    assertThat(
            TypedSpans.inSpan(
                    AGENT_RUN.named("agent"),
                    span -> span.createChildSpan(TOOL_CALL.named("tool")).getId())
                .toString())
        .isEqualTo("no-op");
    assertThat(TypedSpans.current().isValid()).isFalse();
    assertThat(traced.events()).isEmpty();
  }

  @Test
  void badArgumentsAndAThrowingChangeAreContained() {
    var span =
        TypedSpans.startSpan(
            GENERIC
                .named(null)
                .tags((String[]) null)
                .link(null)
                .startTime(null)
                .metadata(null, 1)
                .metadata(null)
                .attribute(null, 1));
    span.createChildSpan(null).error((Throwable) null);
    span.update(null);
    span.end(
        end -> {
          end.name("named late").output("kept");
          throw new IllegalStateException("a bug in the caller's function");
        });

    assertThat(traced.attributes("named late")).containsEntry("spanwise.output", "\"kept\"");
    assertThat(traced.spans()).hasSize(2);
  }
}
