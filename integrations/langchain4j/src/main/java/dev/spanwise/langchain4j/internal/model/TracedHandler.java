package dev.spanwise.langchain4j.internal.model;

import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialResponse;
import dev.langchain4j.model.chat.response.PartialResponseContext;
import dev.langchain4j.model.chat.response.PartialThinking;
import dev.langchain4j.model.chat.response.PartialThinkingContext;
import dev.langchain4j.model.chat.response.PartialToolCall;
import dev.langchain4j.model.chat.response.PartialToolCallContext;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.model.chat.response.StreamingHandle;
import dev.spanwise.ai.internal.adapter.ModelCall;
import org.jspecify.annotations.Nullable;

/** Watches a stream on its way to the application's handler. */
public final class TracedHandler implements StreamingChatResponseHandler {
  private final ChatCall call;
  private final StreamingChatResponseHandler handler;

  /** The same handle must come with each chunk, as it did from the model. */
  private volatile @Nullable WatchedHandle handle;

  TracedHandler(ChatCall call, StreamingChatResponseHandler handler) {
    this.call = call;
    this.handler = handler;
  }

  @Override
  public void onPartialResponse(String text) {
    chunk(text, () -> handler.onPartialResponse(text));
  }

  @Override
  public void onPartialResponse(PartialResponse part, PartialResponseContext context) {
    chunk(
        part == null ? null : part.text(),
        () ->
            handler.onPartialResponse(
                part,
                context == null
                    ? null
                    : new PartialResponseContext(watched(context.streamingHandle()))));
  }

  @Override
  public void onPartialThinking(PartialThinking part) {
    chunk(null, () -> handler.onPartialThinking(part));
  }

  @Override
  public void onPartialThinking(PartialThinking part, PartialThinkingContext context) {
    chunk(
        null,
        () ->
            handler.onPartialThinking(
                part,
                context == null
                    ? null
                    : new PartialThinkingContext(watched(context.streamingHandle()))));
  }

  @Override
  public void onPartialToolCall(PartialToolCall part) {
    chunk(null, () -> handler.onPartialToolCall(part));
  }

  @Override
  public void onPartialToolCall(PartialToolCall part, PartialToolCallContext context) {
    chunk(
        null,
        () ->
            handler.onPartialToolCall(
                part,
                context == null
                    ? null
                    : new PartialToolCallContext(watched(context.streamingHandle()))));
  }

  @Override
  public void onCompleteToolCall(CompleteToolCall toolCall) {
    chunk(null, () -> handler.onCompleteToolCall(toolCall));
  }

  @Override
  public void onUnmappedRawEvent(Object event) {
    call.deliver(() -> handler.onUnmappedRawEvent(event));
  }

  @Override
  public void onCompleteResponse(ChatResponse response) {
    call.complete(response);
    call.deliver(() -> handler.onCompleteResponse(response));
  }

  @Override
  public void onError(Throwable error) {
    call.model().fail(error);
    call.deliver(() -> handler.onError(error));
  }

  private void chunk(@Nullable String text, Runnable callback) {
    call.model().chunk(text);
    call.deliver(callback);
  }

  private StreamingHandle watched(StreamingHandle original) {
    WatchedHandle known = handle;
    if (known == null || known.original != original) {
      known = new WatchedHandle(original, call.model());
      handle = known;
    }
    return known;
  }

  private record WatchedHandle(StreamingHandle original, ModelCall call)
      implements StreamingHandle {
    @Override
    public void cancel() {
      call.cancel(); // first, since a model may report its closed stream as an error
      original.cancel();
    }

    @Override
    public boolean isCancelled() {
      return original.isCancelled();
    }
  }
}
