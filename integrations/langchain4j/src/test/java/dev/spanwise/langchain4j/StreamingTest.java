package dev.spanwise.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.langchain4j.model.anthropic.AnthropicStreamingChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.request.EmbeddingRequest;
import dev.langchain4j.model.embedding.response.EmbeddingResponse;
import dev.langchain4j.rag.content.retriever.EmbeddingStoreContentRetriever;
import dev.langchain4j.store.embedding.inmemory.InMemoryEmbeddingStore;
import dev.spanwise.ai.Subscription;
import dev.spanwise.ai.TracingEvent;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.scripted.Reply;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class StreamingTest extends WithModel {
  private static Reply fiftyWords() {
    return Reply.text("one two three" + " more".repeat(47))
        .usage(5, 50)
        .paced(Duration.ZERO, Duration.ofMillis(40));
  }

  @Test
  void aCancelledStreamEndsEachSpanOnceWithTheTextSoFar() {
    server.enqueue(fiftyWords());
    List<TracingEvent> events = new CopyOnWriteArrayList<>();
    AtomicInteger chunks = new AtomicInteger();
    try (Subscription unused = TypedSpans.addListener(events::add)) {
      assistant().build().stream("Count")
          .onPartialResponseWithContext(
              (part, context) -> {
                if (chunks.incrementAndGet() == 3) {
                  context.streamingHandle().cancel();
                }
              })
          .ignoreErrors()
          .start();
      tracing.assertTree("invoke_agent Assistant\n chat m1");
    }

    for (String name : List.of("invoke_agent Assistant", "chat m1")) {
      assertThat(one(name))
          .containsEntry("spanwise.cancelled", true)
          .doesNotContainKey("gen_ai.usage.output_tokens");
      assertThat(one(name).get("gen_ai.output.messages")).asString().contains("\"one two three\"");
    }
    assertThat(events)
        .map(event -> event.getType() + " " + event.getExportedSpan().getType())
        .filteredOn(line -> !line.startsWith("span_updated"))
        .containsExactly(
            "span_started agent_run",
            "span_started model_generation",
            "span_ended model_generation",
            "span_ended agent_run");
    assertThat(events.get(2).getExportedSpan().getOutput())
        .as("the first chunk, as it came")
        .isEqualTo("one");
  }

  @Test
  void aCancelledSubscriptionOrFutureEndsTheRun() {
    server.enqueue(fiftyWords());
    assertThat(take(assistant().build().publish("Count"), 3)).isEqualTo("one two three");
    server.enqueue(Reply.text("late").paced(Duration.ofSeconds(20), Duration.ZERO));
    CompletableFuture<String> later = assistant().build().later("Wait");
    await().until(() -> server.lastRequest().body().contains("Wait"));
    later.cancel(true);

    tracing.assertTree("invoke_agent Assistant\n chat m1\ninvoke_agent Assistant\n chat m1");
    assertThat(tracing.spans())
        .allSatisfy(span -> assertThat(attributes(span)).containsEntry("spanwise.cancelled", true));
  }

  @Test
  void retrievalThatOutlivesItsCancelledRunEndsWithItsWork() {
    CompletableFuture<EmbeddingResponse> pending = new CompletableFuture<>();
    EmbeddingModel silent =
        new EmbeddingModel() {
          @Override
          public CompletableFuture<EmbeddingResponse> doEmbedAsync(EmbeddingRequest request) {
            return pending;
          }
        };
    assistant()
        .contentRetriever(
            new EmbeddingStoreContentRetriever(new InMemoryEmbeddingStore<>(), silent))
        .build()
        .later("Wait")
        .cancel(true);

    assertThat(one("invoke_agent Assistant")).containsEntry("spanwise.cancelled", true);
    pending.completeExceptionally(new IllegalStateException("timed out"));

    tracing.assertTree("invoke_agent Assistant\n retrieval [error]\n  embeddings unknown [error]");
  }

  @Test
  void aStreamThatBreaksFailsWithTheTextSoFar() {
    server.enqueue(fiftyWords().brokenAfter(2));

    assertThatThrownBy(() -> drain(assistant().build().stream("Count")))
        .isInstanceOf(CompletionException.class);
    tracing.assertTree("invoke_agent Assistant [error]\n chat m1 [error]");
    assertThat(one("chat m1").get("gen_ai.output.messages")).asString().contains("\"one two\"");
  }

  @Test
  void aStreamThatIsNeverStartedEndsWhenItIsCollected() {
    assistant().build().stream("Never mind");

    await()
        .until(
            () -> {
              System.gc();
              return !tracing.spans().isEmpty();
            });
    assertThat(one("invoke_agent Assistant")).containsEntry("spanwise.cancelled", true);
  }

  @Test
  void timeToFirstChunkIsTheWaitAndNotTheWholeCall() {
    server.enqueue(Reply.text("a b c").paced(Duration.ofMillis(100), Duration.ofMillis(30)));
    drain(assistant().build().stream("Hi"));

    SpanData call = tracing.span("chat m1");
    double seconds = (call.getEndEpochNanos() - call.getStartEpochNanos()) / 1e9;
    assertThat((Double) one("chat m1").get("gen_ai.response.time_to_first_chunk"))
        .isGreaterThan(0.1)
        .isLessThan(seconds);
  }

  @Test
  void runningUsageCountsOnceAndMissingUsageIsNotZero() {
    server.enqueue(
        Reply.text("a b").usage(910, 40).usageDetails(900, 0).runningUsage(),
        Reply.text("a b"),
        Reply.text("a b").usage(0, 0));
    for (int i = 0; i < 3; i++) {
      drain(assistant().build().stream("Hi"));
    }

    assertThat(all("chat m1").get(0))
        .containsAllEntriesOf(
            Map.of(
                "gen_ai.usage.input_tokens",
                910L,
                "gen_ai.usage.cache_read.input_tokens",
                900L,
                "gen_ai.usage.output_tokens",
                40L));
    assertThat(
            all("chat m1").subList(1, 3).toString() + all("invoke_agent Assistant").subList(1, 3))
        .doesNotContain("usage");
  }

  @Test
  void anthropicsInputCountGainsItsCachedTokens() {
    server.enqueue(
        Reply.events(
            List.of(
                event(
                    "message_start",
                    "'message':{'id':'a1','model':'claude','usage':{'input_tokens':10,'cache_read_input_tokens':900,'output_tokens':1}}"),
                event("content_block_start", "'index':0,'content_block':{'type':'text','text':''}"),
                event(
                    "content_block_delta",
                    "'index':0,'delta':{'type':'text_delta','text':'Hello'}"),
                event("content_block_stop", "'index':0"),
                event(
                    "message_delta",
                    "'delta':{'stop_reason':'end_turn'},'usage':{'output_tokens':40}"),
                event("message_stop", "'index':0"))));
    StreamingChatModel claude =
        AnthropicStreamingChatModel.builder()
            .baseUrl(server.baseUrl())
            .apiKey("none")
            .modelName("claude")
            .build();
    drain(assistant().streamingChatModel(claude).build().stream("Hi"));

    assertThat(one("chat claude"))
        .containsAllEntriesOf(
            Map.of(
                "gen_ai.provider.name",
                "anthropic",
                "gen_ai.usage.input_tokens",
                910L,
                "gen_ai.usage.cache_read.input_tokens",
                900L,
                "gen_ai.usage.output_tokens",
                40L));
  }

  private static String event(String type, String members) {
    return "event: "
        + type
        + "\ndata: "
        + ("{'type':'" + type + "'," + members + "}").replace('\'', '"');
  }
}
