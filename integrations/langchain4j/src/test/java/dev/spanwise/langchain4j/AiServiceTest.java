package dev.spanwise.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.request.EmbeddingRequest;
import dev.langchain4j.model.embedding.response.EmbeddingResponse;
import dev.langchain4j.model.openai.OpenAiEmbeddingModel;
import dev.langchain4j.model.output.Response;
import dev.langchain4j.rag.DefaultRetrievalAugmentor;
import dev.langchain4j.rag.content.retriever.ContentRetriever;
import dev.langchain4j.rag.content.retriever.EmbeddingStoreContentRetriever;
import dev.langchain4j.service.MemoryId;
import dev.langchain4j.service.Result;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.langchain4j.store.embedding.inmemory.InMemoryEmbeddingStore;
import dev.spanwise.ai.Subscription;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Spans;
import dev.spanwise.langchain4j.internal.model.TracedChatModel;
import dev.spanwise.langchain4j.internal.model.TracedEmbeddingModel;
import dev.spanwise.langchain4j.internal.model.TracedHandler;
import dev.spanwise.langchain4j.internal.model.TracedStreamingModel;
import dev.spanwise.langchain4j.internal.service.TracedAugmentor;
import dev.spanwise.langchain4j.internal.service.TracedTool;
import dev.spanwise.scripted.Reply;
import io.opentelemetry.api.trace.SpanKind;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AiServiceTest extends WithModel {
  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream", "later", "publish"})
  void aRunIsOneTreeAndItsTokensCountOnce(String how) {
    server.enqueue(
        asksForWeather().usage(100, 20),
        Reply.text("It rains.").usage(150, 30).usageDetails(90, 8));
    Assistant assistant = assistant().tools(new Tools()).systemMessage("Be brief.").build();

    assertThat(
            Spans.inSpan(
                    "request",
                    span -> {
                      String answer = ask(assistant, how, "Weather?");
                      Spans.runInSpan("afterwards", next -> {});
                      return answer;
                    })
                .toString())
        .isEqualTo("It rains.");

    tracing.assertTree(
        """
        request
          invoke_agent Assistant
            chat m1
            execute_tool weather
              SELECT
            chat m1
          afterwards
        """);
    List<Map<String, Object>> calls = all("chat m1");
    assertThat(calls.get(0))
        .containsAllEntriesOf(
            Map.of(
                "gen_ai.usage.input_tokens",
                100L,
                "gen_ai.usage.output_tokens",
                20L,
                "gen_ai.provider.name",
                "openai",
                "gen_ai.response.finish_reasons",
                List.of("tool_call")));
    assertThat(calls.get(1))
        .containsAllEntriesOf(
            Map.of(
                "gen_ai.usage.input_tokens",
                150L,
                "gen_ai.usage.output_tokens",
                30L,
                "gen_ai.usage.cache_read.input_tokens",
                90L,
                "gen_ai.usage.reasoning.output_tokens",
                8L));
    assertThat(calls)
        .allSatisfy(
            call ->
                assertThat(call.containsKey("gen_ai.response.time_to_first_chunk"))
                    .isEqualTo(how.equals("stream") || how.equals("publish")));
    assertThat(calls.get(1).get("gen_ai.input.messages").toString().replace('"', '\''))
        .isEqualTo(
            "[{'role':'system','parts':[{'type':'text','content':'Be brief.'}]},"
                + "{'role':'user','parts':[{'type':'text','content':'Weather?'}]},"
                + "{'role':'assistant','parts':[{'type':'tool_call','id':'c1','name':'weather','arguments':{'city':'Oslo'}}]},"
                + "{'role':'tool','parts':[{'type':'tool_call_response','id':'c1','response':'Rain in Oslo'}]}]");
    assertThat(one("invoke_agent Assistant"))
        .containsEntry("spanwise.usage.input_tokens", 250L)
        .containsEntry("spanwise.usage.output_tokens", 50L)
        .doesNotContainKeys("gen_ai.usage.input_tokens", "gen_ai.conversation.id");
    assertThat(calls.get(0).get("gen_ai.output.messages"))
        .asString()
        .contains("\"finish_reason\":\"tool_call\"");
    assertThat(one("invoke_agent Assistant").get("gen_ai.input.messages"))
        .asString()
        .contains("Weather?");
    assertThat(one("invoke_agent Assistant").get("gen_ai.output.messages"))
        .asString()
        .contains("It rains.");
    assertThat(tracing.spans()).filteredOn(span -> span.getKind() == SpanKind.CLIENT).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream"})
  void parallelToolsAreSiblingsAndOnlyTheFailingOneHasAnError(String how) {
    server.enqueue(
        asksForWeather()
            .andToolCall("c2", "weather", "{\"city\":\"Rome\"}")
            .andToolCall("c3", "clock", "{}"),
        Reply.text("Rain, at some time."));
    Tools tools = new Tools();
    tools.together = new CyclicBarrier(3);
    ExecutorService pool = Executors.newFixedThreadPool(3);
    AtomicInteger ownCallbacks = new AtomicInteger();
    ask(
        assistant()
            .tools(tools)
            .executeToolsConcurrently(pool)
            .afterToolExecution(done -> ownCallbacks.incrementAndGet())
            .build(),
        how,
        "Well?");
    pool.shutdown();

    tracing.assertTreeInAnyOrder(
        """
        invoke_agent Assistant
          chat m1
          execute_tool weather
            SELECT
          execute_tool weather
            SELECT
          execute_tool clock [error]
          chat m1
        """);
    assertThat(all("execute_tool weather"))
        .map(
            tool ->
                tool.get("gen_ai.tool.call.id")
                    + " "
                    + tool.get("gen_ai.tool.call.arguments")
                    + " "
                    + tool.get("gen_ai.tool.call.result"))
        .containsExactlyInAnyOrder(
            "c1 {\"city\":\"Oslo\"} \"Rain in Oslo\"", "c2 {\"city\":\"Rome\"} \"Rain in Rome\"");
    assertThat(one("execute_tool clock"))
        .containsEntry("gen_ai.tool.call.id", "c3")
        .containsEntry("error.type", "java.lang.IllegalStateException");
    long agentEnd = tracing.span("invoke_agent Assistant").getEndEpochNanos();
    assertThat(tracing.spans()).allMatch(span -> span.getEndEpochNanos() <= agentEnd);
    assertThat(ownCallbacks).hasValue(3);
  }

  @Test
  void aToolErrorThatIsRethrownEndsTheRun() {
    server.enqueue(Reply.toolCall("c1", "clock", "{}"));
    RuntimeException stop = new RuntimeException("stop");
    Assistant assistant =
        assistant()
            .tools(new Tools())
            .toolExecutionErrorHandler(
                (error, context) -> {
                  throw stop;
                })
            .build();

    assertThatThrownBy(() -> assistant.ask("Time?")).isSameAs(stop);
    tracing.assertTree("invoke_agent Assistant [error]\n chat m1\n execute_tool clock [error]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream", "later", "publish"})
  void aRefusalFailsTheCallAndTheRun(String how) {
    server.enqueue(Reply.failure(400, "Bad request"));

    assertThatThrownBy(() -> ask(assistant().build(), how, "Hi"))
        .hasMessageContaining("Bad request");
    tracing.assertTree("invoke_agent Assistant [error]\n chat m1 [error]");
    assertThat(one("chat m1"))
        .containsKey("error.type")
        .doesNotContainKey("gen_ai.usage.input_tokens");
  }

  @Test
  void aRetryLiesWithinOneCall() {
    server.enqueue(Reply.failure(503, "Busy"), Reply.text("Hello.").usage(5, 2));
    assistant().chatModel(chatModel().maxRetries(1).build()).build().ask("Hi");

    tracing.assertTree("invoke_agent Assistant\n chat m1");
    assertThat(one("invoke_agent Assistant")).containsEntry("spanwise.usage.input_tokens", 5L);
  }

  @Test
  void providedToolsAndAgentsInsideToolsNest() {
    server.enqueue(
        Reply.toolCall("c1", "expert", "{}").usage(1, 1),
        Reply.text("42").usage(10, 1),
        Reply.text("It is 42.").usage(100, 1));
    Assistant expert =
        assistant().chatModel(TracedAiServices.trace(chatModel().modelName("m2").build())).build();
    ToolExecutor consult = (request, memoryId) -> expert.ask("What is it?");
    assistant()
        .toolProviders(
            request ->
                new ToolProviderResult(
                    Map.of(ToolSpecification.builder().name("expert").build(), consult)))
        .build()
        .ask("Hi");

    tracing.assertTree(
        """
        invoke_agent Assistant
          chat m1
          execute_tool expert
            invoke_agent Assistant
              chat m2
          chat m1
        """);
    assertThat(all("invoke_agent Assistant"))
        .map(agent -> agent.get("spanwise.usage.input_tokens"))
        .containsExactly(111L, 10L);
  }

  @Test
  void aTracedModelBehindADecoratorCountsOnce() {
    server.enqueue(Reply.text("Hello.").usage(5, 2));
    ChatModel traced = TracedAiServices.trace(chatModel().build());
    ChatModel decorator =
        new ChatModel() {
          @Override
          public ChatResponse chat(ChatRequest request) {
            return traced.chat(request);
          }
        };
    assistant().chatModel(decorator).build().ask("Hi");

    tracing.assertTree("invoke_agent Assistant\n chat");
    assertThat(one("chat"))
        .containsEntry("gen_ai.response.model", "m1")
        .containsEntry("gen_ai.usage.input_tokens", 5L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "later"})
  void retrievalAndItsEmbeddingNeedNoFurtherCall(String how) {
    EmbeddingStore<TextSegment> store = new InMemoryEmbeddingStore<>();
    for (String text : List.of("refunds take five days", "shipping is free")) {
      store.add(embeddingModel().embed(text).content(), TextSegment.from(text));
    }
    server.enqueue(Reply.text("Five days."));
    ContentRetriever retriever =
        EmbeddingStoreContentRetriever.builder()
            .embeddingStore(store)
            .embeddingModel(embeddingModel())
            .maxResults(1)
            .build();
    ask(assistant().contentRetriever(retriever).build(), how, "refunds take long");

    tracing.assertTree("invoke_agent Assistant\n retrieval\n  embeddings e1\n chat m1");
    assertThat(one("embeddings e1"))
        .containsEntry("gen_ai.usage.input_tokens", 3L)
        .containsEntry("gen_ai.embeddings.dimension.count", 64L)
        .containsEntry("gen_ai.provider.name", "openai");
    assertThat(one("retrieval")).containsEntry("gen_ai.retrieval.query.text", "refunds take long");
    assertThat(one("retrieval").get("gen_ai.retrieval.documents"))
        .asString()
        .contains("\"id\":\"", "\"score\":0.", "five days")
        .doesNotContain("shipping");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTracedEmbeddingModelBehindADecoratorThatWillNotNameItselfCountsOnce(boolean async) {
    EmbeddingModel inner = TracedAiServices.trace(embeddingModel());
    EmbeddingModel outer =
        TracedAiServices.trace(
            new EmbeddingModel() {
              @Override
              public EmbeddingResponse embed(EmbeddingRequest request) {
                return inner.embed(request);
              }

              @Override
              public CompletableFuture<EmbeddingResponse> embedAsync(EmbeddingRequest request) {
                return inner.embedAsync(request);
              }

              @Override
              public String modelName() {
                throw new UnsupportedOperationException();
              }
            });
    EmbeddingRequest request = EmbeddingRequest.builder().input("refunds take long").build();
    EmbeddingResponse response = async ? outer.embedAsync(request).join() : outer.embed(request);

    assertThat(response.embeddings()).hasSize(1);
    tracing.assertTree("embeddings");
    assertThat(one("embeddings")).containsEntry("gen_ai.usage.input_tokens", 3L);
  }

  @Test
  void aBlockingEmbeddingModelThatIsOffloadedHasOneSpanAndNoError() {
    server.enqueue(Reply.text("Nothing."));
    EmbeddingModel blocking =
        new EmbeddingModel() {
          @Override
          public Response<List<Embedding>> embedAll(List<TextSegment> segments) {
            return Response.from(List.of(Embedding.from(new float[] {1})));
          }
        };
    ContentRetriever retriever =
        EmbeddingStoreContentRetriever.builder()
            .embeddingStore(new InMemoryEmbeddingStore<>())
            .embeddingModel(blocking)
            .offloadBlocking(true)
            .build();
    ask(assistant().contentRetriever(retriever).build(), "later", "Anything?");

    tracing.assertTree("invoke_agent Assistant\n retrieval\n  embeddings unknown\n chat m1");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        TracedChatModel.class,
        TracedStreamingModel.class,
        TracedEmbeddingModel.class,
        TracedTool.class,
        TracedHandler.class,
        TracedAugmentor.class
      })
  void aWrapperTakesNoAbilityAway(Class<?> wrapper) throws Exception {
    List<String> inherited = new ArrayList<>();
    for (Method method : wrapper.getMethods()) {
      // The overloads that take plain text or messages, and those that add listeners, go through
      // the rest.
      boolean convenience =
          method.getName().startsWith("addListener")
              || (method.getName().startsWith("chat")
                  && method.getParameterTypes()[0] != ChatRequest.class);
      if (method.isDefault() && !convenience) {
        inherited.add(method.toString());
      }
    }
    assertThat(inherited).isEmpty();
  }

  @Test
  void retrieversOnAPoolStayUnderTheirRetrieval() {
    server.enqueue(Reply.text("Nothing."));
    ContentRetriever retriever =
        new EmbeddingStoreContentRetriever(
            new InMemoryEmbeddingStore<>(),
            TracedAiServices.trace(TracedAiServices.trace(embeddingModel())));
    var router = new dev.langchain4j.rag.query.router.DefaultQueryRouter(retriever, retriever);
    assistant()
        .retrievalAugmentor(DefaultRetrievalAugmentor.builder().queryRouter(router).build())
        .build()
        .ask("Anything?");

    tracing.assertTree(
        "invoke_agent Assistant\n retrieval\n  embeddings e1\n  embeddings e1\n chat m1");
  }

  interface Remembering {
    Result<String> ask(
        @MemoryId String conversation, @dev.langchain4j.service.UserMessage String question);
  }

  @Test
  void aSecretFromAToolIsInNoSpanAndNoEvent() {
    server.enqueue(Reply.toolCall("c1", "account", "{}"), Reply.text("Done.").usage(9, 1));
    List<Object> heard = new CopyOnWriteArrayList<>();
    try (Subscription unused =
        TypedSpans.addListener(
            event ->
                heard.add(
                    event.getExportedSpan().getInput()
                        + " "
                        + event.getExportedSpan().getOutput()))) {
      TracedAiServices.builder(Remembering.class)
          .chatModel(chatModel().build())
          .chatMemoryProvider(id -> MessageWindowChatMemory.withMaxMessages(9))
          .tools(new Tools())
          .build()
          .ask("talk-7", "My account?");
    }

    assertThat(server.lastRequest().body()).contains("p-123");
    assertThat(heard.toString() + all("chat m1") + one("execute_tool account"))
        .doesNotContain("p-123")
        .contains(
            "promptTokens=12, author=x",
            "{\"password\":\"[REDACTED]\",\"promptTokens\":12,\"author\":\"x\"}");
    assertThat(all("chat m1").get(1))
        .containsEntry("gen_ai.usage.input_tokens", 9L)
        .containsEntry("gen_ai.conversation.id", "talk-7");
  }

  @Test
  void imagesBecomeNotesAndTheRequestIsUnchanged() {
    server.enqueue(Reply.text("Two cats."));
    String base64 = Base64.getEncoder().encodeToString(new byte[2_000_000]);
    TracedAiServices.trace(chatModel().build())
        .chat(
            UserMessage.from(
                ImageContent.from(base64, "image/png"),
                ImageContent.from("data:image/jpeg;base64," + base64),
                TextContent.from("What are these?")));

    assertThat(one("chat m1").get("gen_ai.input.messages"))
        .asString()
        .hasSizeLessThan(400)
        .contains("[image/png, 2000000 bytes]", "[image/jpeg, 2000000 bytes]", "What are these?");
    assertThat(server.lastRequest().body().length()).isGreaterThan(2 * base64.length());
  }

  private static EmbeddingModel embeddingModel() {
    return OpenAiEmbeddingModel.builder()
        .baseUrl(server.baseUrl())
        .apiKey("none")
        .modelName("e1")
        .build();
  }
}
