package dev.spanwise.langchain4j;

import dev.langchain4j.internal.CurrentInvocation;
import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.chat.Capability;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.listener.ChatModelListener;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Gives each call one span, retries included. Each overload goes to the same one of the delegate.
 */
final class TracedChatModel implements ChatModel {
  private final ChatModel delegate;

  TracedChatModel(ChatModel delegate) {
    this.delegate = delegate;
  }

  @Override
  public ChatResponse chat(ChatRequest request) {
    return blocking(request, () -> delegate.chat(request));
  }

  @Override
  public ChatResponse chat(ChatRequest request, ChatRequestOptions options) {
    return blocking(request, () -> delegate.chat(request, options));
  }

  @Override
  public ChatResponse doChat(ChatRequest request) {
    return blocking(request, () -> delegate.doChat(request));
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(ChatRequest request) {
    return async(request, () -> delegate.chatAsync(request));
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(
      ChatRequest request, ChatRequestOptions options) {
    return async(request, () -> delegate.chatAsync(request, options));
  }

  @Override
  public CompletableFuture<ChatResponse> doChatAsync(ChatRequest request) {
    return async(request, () -> delegate.doChatAsync(request));
  }

  @Override
  public ChatRequestParameters defaultRequestParameters() {
    return delegate.defaultRequestParameters();
  }

  @Override
  public List<ChatModelListener> listeners() {
    return delegate.listeners();
  }

  @Override
  public ModelProvider provider() {
    return delegate.provider();
  }

  @Override
  public Set<Capability> supportedCapabilities() {
    return delegate.supportedCapabilities();
  }

  private ChatResponse blocking(ChatRequest request, Supplier<ChatResponse> work) {
    if (ChatCall.isInsideCall()) {
      return work.get();
    }
    ChatCall call = start(request);
    ChatResponse response = call.send(work);
    call.complete(response);
    return response;
  }

  private CompletableFuture<ChatResponse> async(
      ChatRequest request, Supplier<CompletableFuture<ChatResponse>> work) {
    if (ChatCall.isInsideCall()) {
      return work.get();
    }
    ChatCall call = start(request);
    return Work.whenDone(call.send(work), call::complete, call.model()::fail, call.model()::cancel);
  }

  private ChatCall start(ChatRequest request) {
    return ChatCall.start(
        CurrentInvocation.invocationId(),
        request,
        delegate::defaultRequestParameters,
        delegate::provider,
        false);
  }
}
