package dev.spanwise.langchain4j.internal.service;

import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.internal.CurrentInvocation;
import dev.langchain4j.rag.AugmentationRequest;
import dev.langchain4j.rag.AugmentationResult;
import dev.langchain4j.rag.RetrievalAugmentor;
import dev.langchain4j.rag.content.ContentMetadata;
import dev.spanwise.ai.Retrieval;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.SpanUpdate;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.langchain4j.internal.support.Invocation;
import dev.spanwise.langchain4j.internal.support.Messages;
import dev.spanwise.langchain4j.internal.support.Work;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gives all of a request's retrieval one span, whatever retrievers and rankers take part. */
public record TracedAugmentor(RetrievalAugmentor delegate) implements RetrievalAugmentor {

  @Override
  public AugmentationResult augment(AugmentationRequest request) {
    Search search = new Search(request);
    AugmentationResult result =
        Work.within(search.inside, () -> delegate.augment(request), search::fail);
    search.complete(result);
    return result;
  }

  @Override
  public CompletableFuture<AugmentationResult> augmentAsync(AugmentationRequest request) {
    Search search = new Search(request);
    return Work.whenDone(
        Work.within(search.inside, () -> delegate.augmentAsync(request), search::fail),
        true,
        new Work.Ending<>(search::complete, search::fail, search::cancel));
  }

  private static final class Search {
    final Context inside;
    private final TypedSpan<Retrieval> span;
    private final @Nullable UUID invocationId = CurrentInvocation.invocationId();

    Search(AugmentationRequest request) {
      Context parent = Invocation.parentFor(invocationId);
      span =
          TypedSpans.startSpan(
              SpanType.RETRIEVAL
                  .named("")
                  .parentContext(parent)
                  .inactive()
                  .input(Lazy.ifCapturing(() -> query(request.chatMessage()))));
      inside = parent.with(span);
      retrieving(inside);
    }

    void complete(AugmentationResult result) {
      retrieving(null);
      span.end(
          update -> {
            var found =
                Objects.requireNonNullElse(
                    result.contents(), List.<dev.langchain4j.rag.content.Content>of());
            update
                .attribute(Retrieval.RESULT_COUNT, found.size())
                .output(Lazy.ifCapturing(() -> found.stream().map(Search::document).toList()));
          });
    }

    void fail(Throwable error) {
      retrieving(null);
      SeenErrors.fail(span, error);
    }

    void cancel() {
      retrieving(null);
      span.end(SpanUpdate::cancelled);
    }

    private void retrieving(@Nullable Context context) {
      Invocation invocation = Invocation.find(invocationId);
      if (invocation != null) {
        invocation.retrieving(context);
      }
    }

    private static Object query(ChatMessage message) {
      return message instanceof UserMessage user && user.hasSingleText()
          ? user.singleText()
          : Messages.of(message);
    }

    private static Document document(dev.langchain4j.rag.content.Content content) {
      Map<ContentMetadata, Object> about = content.metadata();
      return new Document(
          about.get(ContentMetadata.EMBEDDING_ID),
          about.getOrDefault(ContentMetadata.RERANKED_SCORE, about.get(ContentMetadata.SCORE)),
          content.textSegment().text());
    }
  }

  private record Document(@Nullable Object id, @Nullable Object score, String content) {}
}
