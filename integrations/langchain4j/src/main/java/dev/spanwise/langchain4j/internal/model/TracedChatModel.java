package dev.spanwise.langchain4j.internal.model;

import static dev.spanwise.langchain4j.internal.model.ChatCall.asking;

import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.internal.CurrentInvocation;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.spanwise.langchain4j.internal.support.Work;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Gives each call one span, retries included. Each overload goes to the same one of the delegate.
 */
public final class TracedChatModel extends TracedModel<ChatModel> implements ChatModel {
  /** Whether the futures of {@code chatAsync} are LangChain4j's, which the model does not hold. */
  private final boolean stockFutures;

  private TracedChatModel(ChatModel delegate) {
    super(
        delegate,
        delegate::defaultRequestParameters,
        delegate::listeners,
        delegate::provider,
        delegate::supportedCapabilities);
    this.stockFutures =
        !Overrides.has(delegate, "chatAsync", ChatRequest.class)
            && !Overrides.has(delegate, "chatAsync", ChatRequest.class, ChatRequestOptions.class);
  }

  public static ChatModel of(ChatModel model) {
    return model instanceof TracedChatModel ? model : new TracedChatModel(model);
  }

  @Override
  public String chat(String text) {
    return Overrides.has(delegate, "chat", String.class)
        ? blocking(asking(text), () -> delegate.chat(text), ChatCall::completeWithText)
        : ChatModel.super.chat(text);
  }

  @Override
  public ChatResponse chat(ChatMessage... messages) {
    return blocking(asking(messages), () -> delegate.chat(messages), ChatCall::complete);
  }

  @Override
  public ChatResponse chat(List<ChatMessage> messages) {
    return blocking(asking(messages), () -> delegate.chat(messages), ChatCall::complete);
  }

  @Override
  public ChatResponse chat(ChatRequest request) {
    return blocking(() -> request, () -> delegate.chat(request), ChatCall::complete);
  }

  @Override
  public ChatResponse chat(ChatRequest request, ChatRequestOptions options) {
    return blocking(() -> request, () -> delegate.chat(request, options), ChatCall::complete);
  }

  @Override
  public ChatResponse doChat(ChatRequest request) {
    return blocking(() -> request, () -> delegate.doChat(request), ChatCall::complete);
  }

  @Override
  public CompletableFuture<String> chatAsync(String text) {
    return Overrides.has(delegate, "chatAsync", String.class)
        ? async(asking(text), () -> delegate.chatAsync(text), false, ChatCall::completeWithText)
        : ChatModel.super.chatAsync(text);
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(ChatMessage... messages) {
    boolean stock = stockFutures && !Overrides.has(delegate, "chatAsync", ChatMessage[].class);
    return async(asking(messages), () -> delegate.chatAsync(messages), stock, ChatCall::complete);
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(List<ChatMessage> messages) {
    boolean stock = stockFutures && !Overrides.has(delegate, "chatAsync", List.class);
    return async(asking(messages), () -> delegate.chatAsync(messages), stock, ChatCall::complete);
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(ChatRequest request) {
    return async(
        () -> request, () -> delegate.chatAsync(request), stockFutures, ChatCall::complete);
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(
      ChatRequest request, ChatRequestOptions options) {
    return async(
        () -> request,
        () -> delegate.chatAsync(request, options),
        stockFutures,
        ChatCall::complete);
  }

  @Override
  public CompletableFuture<ChatResponse> doChatAsync(ChatRequest request) {
    return async(() -> request, () -> delegate.doChatAsync(request), false, ChatCall::complete);
  }

  private <R> R blocking(
      Supplier<ChatRequest> request, Supplier<R> work, BiConsumer<ChatCall, R> completion) {
    if (ChatCall.isInsideCall()) {
      return work.get();
    }
    ChatCall call = start(CurrentInvocation.invocationId(), request, false);
    R response = call.send(work);
    completion.accept(call, response);
    return response;
  }

  private <R> CompletableFuture<R> async(
      Supplier<ChatRequest> request,
      Supplier<CompletableFuture<R>> work,
      boolean stockFuture,
      BiConsumer<ChatCall, R> completion) {
    if (ChatCall.isInsideCall()) {
      return work.get();
    }
    ChatCall call = start(CurrentInvocation.invocationId(), request, false);
    return Work.whenDone(
        call.send(work),
        stockFuture || CurrentInvocation.invocationId() != null,
        new Work.Ending<>(
            response -> completion.accept(call, response),
            call.model()::fail,
            call.model()::cancel));
  }
}
