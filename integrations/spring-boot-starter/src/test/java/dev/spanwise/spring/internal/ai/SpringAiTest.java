package dev.spanwise.spring.internal.ai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.ai.Subscription;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.scripted.Reply;
import dev.spanwise.scripted.ScriptedModel;
import dev.spanwise.spring.fixtures.App;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.content.Media;
import org.springframework.ai.document.Document;
import org.springframework.ai.vectorstore.SearchRequest;
import org.springframework.ai.vectorstore.VectorStore;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.util.MimeTypeUtils;

class SpringAiTest {
  private static App app;
  private static ScriptedModel server;
  private static ChatClient client;

  @BeforeAll
  static void start() {
    app =
        Agents.start(App.Beside.NOTHING, "otel.instrumentation.genai.capture-message-content=true");
    server = app.bean(ScriptedModel.class);
    client = app.bean(ChatClient.class);
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @BeforeEach
  void reset() {
    server.reset();
    app.reset();
  }

  static String ask(ChatClient client, boolean streamed, String question) {
    ChatClient.ChatClientRequestSpec request = client.prompt(question);
    return streamed
        ? String.join("", request.stream().content().collectList().block(Duration.ofSeconds(30)))
        : request.call().content();
  }

  private static List<Map<String, Object>> all(String name) {
    return app.spans().stream()
        .filter(span -> span.getName().equals(name))
        .sorted(Comparator.comparing(SpanData::getStartEpochNanos))
        .map(Trees::attributesOf)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunIsOneTreeAndItsTokensCountOnce(boolean streamed) {
    server.enqueue(
        Reply.toolCall("c1", "weather", "{\"city\":\"Oslo\"}").usage(100, 20),
        Reply.text("It rains.").usage(150, 30).usageDetails(90, 8));

    String answer = Spans.inSpan("request", span -> ask(client, streamed, "Weather?"));

    assertThat(answer).isEqualTo("It rains.");
    assertThat(app.tree())
        .isEqualTo(
            """
        request
          invoke_agent support
            chat m1
              POST
            execute_tool weather
              SELECT
            chat m1
              POST
        """
                .replace("      POST\n", streamed ? "" : "      POST\n"));
    List<Map<String, Object>> calls = all("chat m1");
    assertThat(calls)
        .map(
            call ->
                call.get("gen_ai.usage.input_tokens")
                    + "/"
                    + call.get("gen_ai.usage.output_tokens")
                    + " "
                    + call.get("gen_ai.response.finish_reasons"))
        .containsExactly("100/20 [tool_call]", "150/30 [stop]");
    assertThat(calls.get(1))
        .containsAllEntriesOf(
            Map.of(
                "gen_ai.usage.cache_read.input_tokens",
                90L,
                "gen_ai.usage.reasoning.output_tokens",
                8L,
                "gen_ai.provider.name",
                "openai",
                "gen_ai.request.temperature",
                0.5));
    assertThat(calls)
        .allMatch(call -> call.containsKey("gen_ai.response.time_to_first_chunk") == streamed);
    assertThat(calls.get(1).get("gen_ai.input.messages"))
        .asString()
        .contains("\"arguments\":{\"city\":\"Oslo\"}", "\"response\":\"Rain in Oslo\"");
    Map<String, Object> agent = app.attributes("invoke_agent support");
    assertThat(agent)
        .containsEntry("spanwise.usage.input_tokens", 250L)
        .containsEntry("spanwise.usage.output_tokens", 50L)
        .doesNotContainKey("gen_ai.usage.input_tokens");
    assertThat(agent.get("gen_ai.output.messages")).asString().contains("It rains.");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theToolsOfOneTurnAreSiblingsAndOnlyTheFailingOneHasAnError(boolean streamed) {
    server.enqueue(
        Reply.toolCall("c1", "weather", "{\"city\":\"Oslo\"}")
            .andToolCall("c2", "weather", "{\"city\":\"Rome\"}")
            .andToolCall("c3", "clock", "{}"),
        Reply.text("Rain."));
    ask(client, streamed, "Well?");

    SpanData agent = app.span("invoke_agent support");
    assertThat(app.spans())
        .filteredOn(span -> span.getName().startsWith("execute_tool"))
        .hasSize(3)
        .allMatch(
            tool ->
                tool.getParentSpanId().equals(agent.getSpanId())
                    && tool.getEndEpochNanos() <= agent.getEndEpochNanos());
    assertThat(app.spans())
        .filteredOn(span -> span.getStatus().getStatusCode() == StatusCode.ERROR)
        .map(SpanData::getName)
        .containsExactly("execute_tool clock");
    assertThat(all("execute_tool weather"))
        .map(tool -> tool.get("gen_ai.tool.call.id") + " " + tool.get("gen_ai.tool.call.result"))
        .containsExactly("c1 \"Rain in Oslo\"", "c2 \"Rain in Rome\"");
    assertThat(app.attributes("execute_tool clock"))
        .containsEntry("error.type", "java.lang.IllegalStateException");
  }

  @Test
  void aCancelledStreamEndsEachSpanOnceWithTheTextSoFar() {
    server.enqueue(
        Reply.text("one two three" + " more".repeat(47))
            .usage(5, 50)
            .paced(Duration.ZERO, Duration.ofMillis(40)));
    List<String> events = new CopyOnWriteArrayList<>();
    try (Subscription unused =
        TypedSpans.addListener(
            event -> events.add(event.toString().replaceAll(" \\(.*", "").strip()))) {
      client.prompt("Count").stream().content().take(3).blockLast(Duration.ofSeconds(30));
      for (String name : List.of("invoke_agent support", "chat m1")) {
        assertThat(app.attributes(name)).containsEntry("spanwise.cancelled", true);
        assertThat(app.attributes(name).get("gen_ai.output.messages"))
            .asString()
            .contains("\"one two three\"");
      }
    }

    assertThat(events)
        .filteredOn(line -> !line.startsWith("span_updated"))
        .containsExactly(
            "span_started agent_run support",
            "span_started model_generation",
            "span_ended model_generation",
            "span_ended agent_run support");
  }

  @Test
  void runningUsageCountsOnceAndMissingUsageIsNotZero() {
    server.enqueue(
        Reply.text("a b").usage(910, 40).usageDetails(900, 0).runningUsage(), Reply.text("a b"));
    ask(client, true, "Hi");
    ask(client, true, "Hi");

    assertThat(all("chat m1").get(0))
        .containsAllEntriesOf(
            Map.of(
                "gen_ai.usage.input_tokens",
                910L,
                "gen_ai.usage.cache_read.input_tokens",
                900L,
                "gen_ai.usage.output_tokens",
                40L));
    assertThat(all("chat m1").get(1).toString() + all("invoke_agent support").get(1))
        .doesNotContain("usage");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRetryLiesWithinOneCallAndARefusalFailsTheRun(boolean streamed) {
    server.enqueue(Reply.failure(503, "Busy"), Reply.failure(400, "Bad request"));

    assertThatThrownBy(() -> ask(client, streamed, "Hi")).hasMessageContaining("Bad request");
    assertThat(app.span("chat m1").getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
    assertThat(app.span("invoke_agent support").getStatus().getStatusCode())
        .isEqualTo(StatusCode.ERROR);
    assertThat(app.spans().stream().map(SpanData::getTraceId).distinct()).hasSize(1);
  }

  @Test
  void aStreamThatBreaksFailsWithTheTextAndTheTokensSoFar() {
    server.enqueue(Reply.text("one two three").usage(7, 3).runningUsage().brokenAfter(2));

    assertThatThrownBy(() -> ask(client, true, "Count")).isInstanceOf(RuntimeException.class);
    assertThat(app.attributes("chat m1"))
        .containsKey("error.type")
        .containsEntry("gen_ai.usage.input_tokens", 7L)
        .doesNotContainKey("spanwise.cancelled");
    assertThat(app.attributes("chat m1").get("gen_ai.output.messages"))
        .asString()
        .contains("\"one two\"");
  }

  @Test
  void aModelThatIsStreamedWithoutAClientIsTracedToo() {
    server.enqueue(Reply.text("a b").usage(3, 2));
    Spans.runInSpan(
        "request",
        span -> app.bean(ChatModel.class).stream("Hi").blockLast(Duration.ofSeconds(30)));

    assertThat(app.span("chat m1").getParentSpanId()).isEqualTo(app.span("request").getSpanId());
    assertThat(app.attributes("chat m1")).containsEntry("gen_ai.usage.output_tokens", 2L);
    assertThat(app.spans().stream().map(SpanData::getTraceId).distinct()).hasSize(1);
  }

  @Test
  void aSearchIsARetrievalWithItsEmbedding() {
    VectorStore store = app.bean(VectorStore.class);
    store.add(
        List.of(
            new Document("d1", "refunds take five days", Map.of()),
            new Document("d2", "shipping is free", Map.of())));
    assertThat(app.tree()).contains("simple add\n  embeddings e1\n");
    app.reset();
    store.similaritySearch(SearchRequest.builder().query("refunds take long").topK(1).build());

    assertThat(app.tree()).isEqualTo("retrieval in-memory-map\n  embeddings e1\n    POST\n");
    assertThat(app.attributes("embeddings e1"))
        .containsEntry("gen_ai.usage.input_tokens", 3L)
        .containsEntry("gen_ai.embeddings.dimension.count", 64L)
        .doesNotContainKey("gen_ai.usage.output_tokens");
    assertThat(app.attributes("retrieval in-memory-map").get("gen_ai.retrieval.documents"))
        .asString()
        .startsWith("[{\"id\":\"d1\",\"score\":0.")
        .doesNotContain("shipping");
  }

  @Test
  void aSecretFromAToolIsInNoSpan() {
    server.enqueue(Reply.toolCall("c1", "account", "{}"), Reply.text("Done."));
    client
        .prompt("My account?")
        .advisors(advisors -> advisors.param("chat_memory_conversation_id", "talk-7"))
        .call()
        .content();

    assertThat(server.lastRequest().body()).contains("p-123");
    assertThat(all("chat m1").toString() + all("execute_tool account"))
        .doesNotContain("p-123")
        .contains("{\"author\":\"x\",\"password\":\"[REDACTED]\",\"promptTokens\":12}");
    assertThat(app.attributes("execute_tool account"))
        .containsEntry("gen_ai.conversation.id", "talk-7");
  }

  @Test
  void imagesBecomeNotesAndTheRequestIsUnchanged() {
    server.enqueue(Reply.text("Two cats."));
    byte[] image = new byte[2_000_000];
    URI dataUrl = URI.create("data:image/jpeg;base64," + Base64.getEncoder().encodeToString(image));
    client
        .prompt()
        .user(
            user ->
                user.text("What are these?")
                    .media(
                        new Media(MimeTypeUtils.IMAGE_PNG, new ByteArrayResource(image)),
                        new Media(MimeTypeUtils.IMAGE_JPEG, dataUrl)))
        .call()
        .content();

    assertThat(app.attributes("chat m1").get("gen_ai.input.messages"))
        .asString()
        .hasSizeLessThan(400)
        .contains("What are these?", "[image/png, 2000000 bytes]", "[image/jpeg, 2000000 bytes]");
    assertThat(server.lastRequest().body().length()).isGreaterThan(2 * image.length * 4 / 3);
  }
}
