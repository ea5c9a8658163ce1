package dev.spanwise.langchain4j.internal.model;

import static dev.spanwise.langchain4j.internal.model.ChatCall.asking;

import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.internal.CurrentInvocation;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatModelStreamingEvent;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Gives each stream one span, which lasts until it completes, fails or is cancelled. */
public final class TracedStreamingModel extends TracedModel<StreamingChatModel>
    implements StreamingChatModel {
  private TracedStreamingModel(StreamingChatModel delegate) {
    super(
        delegate,
        delegate::defaultRequestParameters,
        delegate::listeners,
        delegate::provider,
        delegate::supportedCapabilities);
  }

  public static StreamingChatModel of(StreamingChatModel model) {
    return model instanceof TracedStreamingModel ? model : new TracedStreamingModel(model);
  }

  @Override
  public void chat(String text, StreamingChatResponseHandler handler) {
    stream(asking(text), handler, traced -> delegate.chat(text, traced));
  }

  @Override
  public void chat(List<ChatMessage> messages, StreamingChatResponseHandler handler) {
    stream(asking(messages), handler, traced -> delegate.chat(messages, traced));
  }

  @Override
  public void chat(ChatRequest request, StreamingChatResponseHandler handler) {
    stream(() -> request, handler, traced -> delegate.chat(request, traced));
  }

  @Override
  public void chat(
      ChatRequest request, ChatRequestOptions options, StreamingChatResponseHandler handler) {
    stream(() -> request, handler, traced -> delegate.chat(request, options, traced));
  }

  @Override
  public void doChat(ChatRequest request, StreamingChatResponseHandler handler) {
    stream(() -> request, handler, traced -> delegate.doChat(request, traced));
  }

  @Override
  public Flow.Publisher<String> chat(String text) {
    return Overrides.has(delegate, "chat", String.class)
        ? publish(asking(text), delegate.chat(text))
        : StreamingChatModel.super.chat(text);
  }

  @Override
  public Flow.Publisher<ChatModelStreamingEvent> chat(ChatMessage... messages) {
    return publish(asking(messages), delegate.chat(messages));
  }

  @Override
  public Flow.Publisher<ChatModelStreamingEvent> chat(List<ChatMessage> messages) {
    return publish(asking(messages), delegate.chat(messages));
  }

  @Override
  public Flow.Publisher<ChatModelStreamingEvent> chat(ChatRequest request) {
    return publish(() -> request, delegate.chat(request));
  }

  @Override
  public Flow.Publisher<ChatModelStreamingEvent> doChat(ChatRequest request) {
    return publish(() -> request, delegate.doChat(request));
  }

  private void stream(
      Supplier<ChatRequest> request,
      StreamingChatResponseHandler handler,
      Consumer<StreamingChatResponseHandler> work) {
    if (handler == null || ChatCall.isInsideCall()) {
      work.accept(handler);
      return;
    }
    ChatCall call = start(CurrentInvocation.invocationId(), request, true);
    call.run(() -> work.accept(new TracedHandler(call, handler)));
  }

  /** Each subscription is a call of its own. */
  private <E> Flow.Publisher<E> publish(Supplier<ChatRequest> request, Flow.Publisher<E> events) {
    if (events == null) {
      return events;
    }
    UUID invocationId = CurrentInvocation.invocationId();
    return subscriber -> {
      if (subscriber == null || ChatCall.isInsideCall()) {
        events.subscribe(subscriber);
        return;
      }
      ChatCall call = start(invocationId, request, true);
      call.run(() -> events.subscribe(new TracedSubscriber<E>(call, subscriber)));
    };
  }
}
