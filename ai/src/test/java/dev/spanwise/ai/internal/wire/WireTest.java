package dev.spanwise.ai.internal.wire;

import static dev.spanwise.ai.SpanType.AGENT_RUN;
import static dev.spanwise.ai.SpanType.MODEL_CHUNK;
import static dev.spanwise.ai.SpanType.MODEL_GENERATION;
import static dev.spanwise.ai.SpanType.MODEL_STEP;
import static dev.spanwise.ai.SpanType.TOOL_CALL;
import static dev.spanwise.ai.fixtures.Traced.ordered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.Embeddings;
import dev.spanwise.ai.McpToolCall;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.ModelParameters;
import dev.spanwise.ai.ModelStep;
import dev.spanwise.ai.Retrieval;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TokenCounts;
import dev.spanwise.ai.ToolCall;
import dev.spanwise.ai.TypedKey;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.WorkflowSpan;
import dev.spanwise.ai.fixtures.Traced;
import dev.spanwise.api.Spans;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the ordinary spans underneath look like. */
class WireTest {
  @RegisterExtension final Traced traced = new Traced();

  static final class Guardrail {
    static final SpanType<Guardrail> TYPE = SpanType.of("guardrail");
    static final TypedKey<Guardrail, String> POLICY = TypedKey.stringKey("policy");
    static final TypedKey<Guardrail, Object> FINDINGS = TypedKey.objectKey("findings");
    static final TypedKey<Guardrail, Integer> API_KEY = TypedKey.intKey("apiKey");
  }

  @Test
  void typedAndPlainSpansFormOneTree() {
    Spans.runInSpan(
        "Handler:/ask",
        handler ->
            TypedSpans.runInSpan(
                AGENT_RUN
                    .named("support")
                    .metadata("tenant", 7)
                    .attribute(AgentRun.CONVERSATION_ID, "c1"),
                agent ->
                    Spans.runInSpan(
                        "plan",
                        plan ->
                            TypedSpans.runInSpan(
                                TOOL_CALL.named("orders"),
                                tool ->
                                    Spans.runInSpan(
                                        "SELECT",
                                        query ->
                                            assertThat(TypedSpans.current()).isSameAs(tool))))));

    List<String> chain =
        List.of("Handler:/ask", "invoke_agent support", "plan", "execute_tool orders", "SELECT");
    for (int i = 1; i < chain.size(); i++) {
      assertThat(traced.span(chain.get(i)).getParentSpanId())
          .isEqualTo(traced.span(chain.get(i - 1)).getSpanId());
    }
    assertThat(traced.story()).contains("span_ended orders in=support metadata={tenant=7}");
    assertThat(traced.events().get(0).getExportedSpan().getExternalParentSpanId())
        .isEqualTo(traced.span("Handler:/ask").getSpanId());
    assertThat(traced.attributes("execute_tool orders"))
        .containsEntry("gen_ai.conversation.id", "c1")
        .containsEntry("gen_ai.agent.name", "support");
  }

  @Test
  void aSpanEndedOnAnotherThreadStopsBeingActive() throws Exception {
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
    var tool = agent.createChildSpan(TOOL_CALL.named("tool"));
    CompletableFuture.runAsync(Spans.wrap(() -> TypedSpans.current().end())).get();

    assertThat(tool.getEndTime()).isNotNull();
    assertThat(TypedSpans.current()).isSameAs(agent);
    var inactive = agent.createChildSpan(TOOL_CALL.named("inactive").inactive());
    assertThat(TypedSpans.current()).isSameAs(agent);
    inactive.end();
    agent.end();
  }

  @Test
  void inSpanRecordsTheResultOrRethrows() {
    IOException thrown = new IOException("down");
    assertThat(TypedSpans.inSpan(TOOL_CALL.named("good"), span -> List.of(1)).size()).isEqualTo(1);
    assertThatThrownBy(
            () ->
                TypedSpans.runInSpan(
                    TOOL_CALL.named("bad"),
                    span -> {
                      throw thrown;
                    }))
        .isSameAs(thrown);

    assertThat(traced.attributes("execute_tool good"))
        .containsEntry("gen_ai.tool.call.result", "[1]");
    assertThat(traced.span("execute_tool bad").getStatus().getStatusCode())
        .isEqualTo(StatusCode.ERROR);
  }

  @Test
  void aStackTraceStandsOnceWhereItAroseAndNotOnAHiddenSpan() {
    assertThatThrownBy(
            () ->
                TypedSpans.runInSpan(
                    AGENT_RUN.named("agent"),
                    agent ->
                        TypedSpans.runInSpan(
                            TOOL_CALL.named("tool"),
                            tool ->
                                TypedSpans.runInSpan(
                                    TOOL_CALL.named("hidden").internal(),
                                    hidden -> {
                                      throw new IOException("down");
                                    }))))
        .isInstanceOf(IOException.class);

    assertThat(traced.spans())
        .map(
            span ->
                span.getName()
                    + " "
                    + span.getStatus().getStatusCode()
                    + " "
                    + span.getEvents().size())
        .containsExactly("execute_tool tool ERROR 1", "invoke_agent agent ERROR 0");
  }

  @Test
  void aModelCallFollowsTheConventions() {
    var call =
        TypedSpans.startSpan(
            MODEL_GENERATION
                .named("draft")
                .attribute(ModelGeneration.MODEL, "m1")
                .attribute(ModelGeneration.PROVIDER, "openai")
                .attribute(ModelGeneration.INSTRUCTIONS, "Be brief.")
                .attribute(
                    ModelGeneration.PARAMETERS,
                    ModelParameters.none().maxOutputTokens(9).stopSequences(List.of("END")))
                .input("Hi"));
    call.end(
        end ->
            end.output(
                    ModelMessage.from("assistant")
                        .toolCall("c1", "clock", Map.of("zone", "UTC"))
                        .finishReason("tool_call"))
                .attribute(ModelGeneration.FINISH_REASON, "tool_call")
                .attribute(ModelGeneration.TIME_TO_FIRST_CHUNK, Duration.ofMillis(1250))
                .attribute(
                    ModelGeneration.USAGE,
                    TokenCounts.of(910, 40).cacheRead(900).cacheWrite(5).reasoning(8)));

    assertThat(traced.span("chat m1").getKind()).isEqualTo(SpanKind.CLIENT);
    assertThat(traced.attributes("chat m1"))
        .isEqualTo(
            ordered(
                "spanwise.span.type",
                "model_generation",
                "spanwise.span.name",
                "draft",
                "gen_ai.operation.name",
                "chat",
                "gen_ai.provider.name",
                "openai",
                "gen_ai.request.model",
                "m1",
                "gen_ai.request.max_tokens",
                9L,
                "gen_ai.request.stop_sequences",
                List.of("END"),
                "gen_ai.system_instructions",
                json("[{'type':'text','content':'Be brief.'}]"),
                "gen_ai.input.messages",
                json("[{'role':'user','parts':[{'type':'text','content':'Hi'}]}]"),
                "gen_ai.output.messages",
                json(
                    "[{'role':'assistant','parts':[{'type':'tool_call','id':'c1','name':'clock','arguments':{'zone':'UTC'}}],'finish_reason':'tool_call'}]"),
                "gen_ai.response.finish_reasons",
                List.of("tool_call"),
                "gen_ai.response.time_to_first_chunk",
                1.25,
                "gen_ai.usage.input_tokens",
                910L,
                "gen_ai.usage.output_tokens",
                40L,
                "gen_ai.usage.cache_read.input_tokens",
                900L,
                "gen_ai.usage.cache_creation.input_tokens",
                5L,
                "gen_ai.usage.reasoning.output_tokens",
                8L));
  }

  @Test
  void eachOperationHasItsNameAndKeys() {
    TypedSpans.startSpan(
            SpanType.MCP_TOOL_CALL
                .named("search")
                .attribute(McpToolCall.SERVER, "docs")
                .attribute(ToolCall.CALL_ID, "c1")
                .input(Map.of("q", 1)))
        .end();
    TypedSpans.startSpan(
            SpanType.EMBEDDING
                .named("")
                .attribute(Embeddings.MODEL, "e1")
                .attribute(Embeddings.DIMENSIONS, 3)
                .input(List.of("a")))
        .end();
    TypedSpans.inSpan(
        SpanType.RETRIEVAL.named("").attribute(Retrieval.DATA_SOURCE, "faq").input("say \"hi\""),
        span -> List.of(ordered("id", "d1", "score", 0.5)));
    TypedSpans.startSpan(SpanType.WORKFLOW_RUN.named("refund")).end();
    TypedSpans.startSpan(
            SpanType.WORKFLOW_CONDITIONAL
                .named("route")
                .attribute(WorkflowSpan.Conditional.TRUTHY_INDEXES, List.of(0, 2)))
        .end();
    TypedSpans.startSpan(
            SpanType.WORKFLOW_SLEEP.named("nap").attribute(WorkflowSpan.Sleep.UNTIL, Instant.EPOCH))
        .end();
    TypedSpans.startSpan(AGENT_RUN.named("old")).end(end -> end.name("new"));

    assertThat(traced.span("tools/call search").getKind()).isEqualTo(SpanKind.CLIENT);
    assertThat(traced.attributes("tools/call search"))
        .containsAllEntriesOf(
            ordered(
                "mcp.method.name",
                "tools/call",
                "gen_ai.operation.name",
                "execute_tool",
                "gen_ai.tool.name",
                "search",
                "gen_ai.tool.call.id",
                "c1",
                "gen_ai.tool.call.arguments",
                "{\"q\":1}",
                "spanwise.attributes.mcpServer",
                "docs"));
    assertThat(traced.attributes("embeddings e1"))
        .containsEntry("gen_ai.embeddings.dimension.count", 3L)
        .containsEntry("spanwise.input", "[\"a\"]");
    assertThat(traced.attributes("retrieval faq"))
        .containsEntry("gen_ai.retrieval.query.text", "say \"hi\"")
        .containsEntry("gen_ai.retrieval.documents", json("[{'id':'d1','score':0.5}]"));
    assertThat(traced.attributes("invoke_workflow refund"))
        .containsEntry("gen_ai.workflow.name", "refund");
    assertThat(traced.attributes("route"))
        .isEqualTo(
            ordered(
                "spanwise.span.type",
                "workflow_conditional",
                "spanwise.attributes.truthyIndexes",
                List.of(0L, 2L)));
    assertThat(traced.attributes("nap"))
        .containsEntry("spanwise.attributes.until", "1970-01-01T00:00:00Z");
    assertThat(traced.attributes("invoke_agent new")).containsEntry("gen_ai.agent.name", "new");
  }

  @Test
  void usersAddAType() {
    var span =
        TypedSpans.startSpan(
            Guardrail.TYPE
                .named("pii")
                .attribute(Guardrail.POLICY, "strict")
                .attribute(Guardrail.FINDINGS, Map.of("emails", 2))
                .attribute(Guardrail.API_KEY, 7));
    span.end();

    assertThat(span.getAttribute(Guardrail.POLICY)).isEqualTo("strict");
    assertThat(span.getAttribute(Guardrail.FINDINGS)).isEqualTo(Map.of("emails", 2L));
    assertThat(span.getAttribute(Guardrail.API_KEY)).isNull();
    assertThat(traced.attributes("pii"))
        .isEqualTo(
            ordered(
                "spanwise.span.type",
                "guardrail",
                "spanwise.attributes.policy",
                "strict",
                "spanwise.attributes.findings",
                "{\"emails\":2}",
                "spanwise.attributes.apiKey",
                "[REDACTED]"));
    assertThat(SpanType.of(" ").getName()).isEqualTo("generic");
  }

  @Test
  void tokensStandOnModelCallsAndTotalsUnderOtherKeys() {
    TypedSpans.runInSpan(
        AGENT_RUN.named("agent"),
        agent -> {
          agent
              .createChildSpan(MODEL_GENERATION.named("whole"))
              .end(end -> end.attribute(ModelGeneration.USAGE, TokenCounts.of(100, 20)));
          TypedSpans.runInSpan(
              MODEL_GENERATION.named("stepped"),
              call -> {
                for (int step = 0; step < 2; step++) {
                  call.createChildSpan(
                          MODEL_STEP
                              .named("step" + step)
                              .attribute(ModelStep.USAGE, TokenCounts.of(75, 15)))
                      .end();
                }
              });
          agent.createChildSpan(MODEL_GENERATION.named("unknown")).end();
        });

    assertThat(traced.attributes("chat stepped")).containsEntry("gen_ai.usage.input_tokens", 150L);
    assertThat(
            traced.spans().stream()
                .map(
                    span ->
                        span.getAttributes().get(AttributeKey.longKey("gen_ai.usage.input_tokens")))
                .filter(Objects::nonNull))
        .containsExactly(100L, 150L);
    assertThat(traced.attributes("invoke_agent agent"))
        .containsEntry("spanwise.usage.input_tokens", 250L)
        .containsEntry("spanwise.usage.output_tokens", 50L)
        .doesNotContainKey("spanwise.usage.cache_read.input_tokens");
  }

  @Test
  void aGivenTotalIsNotAddedToAndAHiddenCallStillCounts() {
    TypedSpans.runInSpan(
        AGENT_RUN.named("outer"),
        outer ->
            TypedSpans.runInSpan(
                AGENT_RUN.named("inner").attribute(AgentRun.USAGE, TokenCounts.of(7, 1)),
                inner ->
                    inner
                        .createChildSpan(
                            MODEL_GENERATION
                                .named("title")
                                .internal()
                                .attribute(ModelGeneration.USAGE, TokenCounts.of(7, 1)))
                        .end()));

    assertThat(traced.attributes("invoke_agent inner"))
        .containsEntry("spanwise.usage.input_tokens", 7L)
        .containsEntry("spanwise.internal_usage.input_tokens", 7L);
    assertThat(traced.attributes("invoke_agent outer"))
        .containsEntry("spanwise.usage.input_tokens", 7L);
  }

  @Test
  void theFirstChunkSetsTheTimeToFirstChunk() {
    Instant start = Instant.now().minusSeconds(10);
    TypedSpans.runInSpan(
        MODEL_GENERATION.named("m").startTime(start),
        call -> {
          call.createEventSpan(MODEL_CHUNK.named("first").startTime(start.plusSeconds(2)));
          call.createEventSpan(MODEL_CHUNK.named("second"));
        });

    assertThat(traced.attributes("chat m"))
        .containsEntry("gen_ai.response.time_to_first_chunk", 2.0);
  }

  private static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  @Test
  void aStackTraceWithASecretStandsOnceToo() {
    var agent = TypedSpans.startSpan(AGENT_RUN.named("agent"));
    IOException refused = new IOException("GET /x?api_key=k-1");
    agent.createChildSpan(TOOL_CALL.named("tool")).error(refused);
    agent.error(refused);

    assertThat(traced.spans()).map(span -> span.getEvents().size()).containsExactly(1, 0);
  }

  @Test
  void aChildOfNoTypedSpanLeavesThePlainSpansBelowItInTheTrace() {
    Spans.runInSpan(
        "request",
        request -> {
          try (var tool = TypedSpans.current().createChildSpan(TOOL_CALL.named("tool"))) {
            assertThat(tool.isValid()).isFalse();
            Spans.startSpan("SELECT").end();
          }
        });

    assertThat(traced.span("SELECT").getParentSpanId())
        .isEqualTo(traced.span("request").getSpanId());
  }
}
