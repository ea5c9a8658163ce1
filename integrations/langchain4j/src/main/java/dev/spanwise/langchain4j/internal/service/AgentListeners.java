package dev.spanwise.langchain4j.internal.service;

import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.output.Response;
import dev.langchain4j.observability.api.event.AiServiceStartedEvent;
import dev.langchain4j.observability.api.listener.AiServiceCancelledListener;
import dev.langchain4j.observability.api.listener.AiServiceCompletedListener;
import dev.langchain4j.observability.api.listener.AiServiceErrorListener;
import dev.langchain4j.observability.api.listener.AiServiceListener;
import dev.langchain4j.observability.api.listener.AiServiceStartedListener;
import dev.langchain4j.service.AiServiceContext;
import dev.langchain4j.service.Result;
import dev.langchain4j.service.TokenStream;
import dev.langchain4j.spi.ServiceHelper;
import dev.langchain4j.spi.services.CompletableFutureAdapter;
import dev.langchain4j.spi.services.PublisherAdapter;
import dev.langchain4j.spi.services.TokenStreamAdapter;
import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.ai.internal.policy.AiSettings;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.langchain4j.internal.model.ChatCall;
import dev.spanwise.langchain4j.internal.support.Invocation;
import dev.spanwise.langchain4j.internal.support.Messages;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Turns an AI service's first and last events into its agent span. */
final class AgentListeners {
  private static final Collection<TokenStreamAdapter> STREAMS =
      ServiceHelper.loadFactories(TokenStreamAdapter.class);
  private static final Collection<PublisherAdapter> PUBLISHERS =
      ServiceHelper.loadFactories(PublisherAdapter.class);
  private static final Collection<CompletableFutureAdapter> FUTURES =
      ServiceHelper.loadFactories(CompletableFutureAdapter.class);

  private final AiServiceContext service;

  AgentListeners(AiServiceContext service) {
    this.service = service;
  }

  List<AiServiceListener<?>> all() {
    AiServiceStartedListener started =
        event -> {
          try {
            start(event);
          } catch (RuntimeException | LinkageError fault) {
            Log.SHARED.contained("Starting the span of a LangChain4j service", fault);
          }
        };
    AiServiceCompletedListener completed =
        event ->
            of(event.invocationContext())
                .ifPresent(
                    run ->
                        run.complete(Lazy.ifCapturing(() -> answer(event.result().orElse(null)))));
    AiServiceErrorListener failed =
        event -> of(event.invocationContext()).ifPresent(run -> run.fail(event.error()));
    AiServiceCancelledListener cancelled =
        event -> of(event.invocationContext()).ifPresent(Invocation::cancel);
    return List.of(started, completed, failed, cancelled);
  }

  private static Optional<Invocation> of(InvocationContext context) {
    return Optional.ofNullable(Invocation.find(context.invocationId()));
  }

  private void start(AiServiceStartedEvent event) {
    InvocationContext call = event.invocationContext();
    // Without a memory id LangChain4j says "default", which names no conversation.
    String conversation = Objects.toString(call.chatMemoryId(), "default");
    TypedSpanOptions<AgentRun> options =
        SpanType.AGENT_RUN
            .named(service.aiServiceClass.getSimpleName())
            .attribute(
                AgentRun.CONVERSATION_ID, conversation.equals("default") ? null : conversation)
            .attribute(AgentRun.PROVIDER, ChatCall.providerName(call.modelProvider()))
            .attribute(
                AgentRun.AVAILABLE_TOOLS, ChatCall.names(service.toolService.toolSpecifications()))
            .input(Lazy.ifCapturing(() -> Messages.of(event.userMessage())));
    if (AiSettings.current().captureContent()) {
      options =
          options.attribute(
              AgentRun.INSTRUCTIONS, event.systemMessage().map(SystemMessage::text).orElse(null));
    }
    // A blocking call keeps its thread, so guardrails and memory stores can find the agent there.
    Type returned = service.returnType != null ? service.returnType : call.methodReturnType();
    Invocation.begin(
        call.invocationId(), TypedSpans.startSpan(blocks(returned) ? options : options.inactive()));
  }

  private static boolean blocks(@Nullable Type returned) {
    Type raw = returned instanceof ParameterizedType generic ? generic.getRawType() : returned;
    return raw instanceof Class<?> type
        && !TokenStream.class.isAssignableFrom(type)
        && !CompletionStage.class.isAssignableFrom(type)
        && !Flow.Publisher.class.isAssignableFrom(type)
        && STREAMS.stream().noneMatch(adapter -> adapter.canAdaptTokenStreamTo(returned))
        && PUBLISHERS.stream().noneMatch(adapter -> adapter.canAdapt(returned))
        && FUTURES.stream().noneMatch(adapter -> adapter.canAdapt(returned));
  }

  private static @Nullable Object answer(@Nullable Object result) {
    if (result instanceof Result<?> wrapped) {
      return answer(wrapped.content());
    } else if (result instanceof Response<?> wrapped) {
      return answer(wrapped.content());
    } else if (result instanceof ChatResponse response) {
      return Messages.of(response.aiMessage());
    }
    return result instanceof ChatMessage message ? Messages.of(message) : result;
  }
}
