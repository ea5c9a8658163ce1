package dev.spanwise.langchain4j.internal.service;

import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.rag.content.retriever.ContentRetriever;
import dev.langchain4j.service.AiServiceContext;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolProvider;
import dev.spanwise.langchain4j.internal.model.TracedChatModel;
import dev.spanwise.langchain4j.internal.model.TracedStreamingModel;
import java.util.Arrays;
import java.util.Collection;

/** Collects what the application configures, wraps it, and leaves the building to LangChain4j. */
public final class TracingBuilder<T> extends AiServices<T> {
  private TracingBuilder(AiServiceContext context) {
    super(context);
    registerListeners(new AgentListeners(context).all());
  }

  public static <T> AiServices<T> of(Class<T> service) {
    return new TracingBuilder<>(AiServiceContext.create(service));
  }

  @Override
  public AiServices<T> contentRetriever(ContentRetriever retriever) {
    return super.contentRetriever(StockRetriever.traced(retriever));
  }

  @Override
  public AiServices<T> toolProvider(ToolProvider provider) {
    return provider == null ? this : super.toolProvider(new TracedTool.Provider(provider));
  }

  @Override
  public AiServices<T> toolProviders(Collection<ToolProvider> providers) {
    if (providers != null) {
      providers.forEach(this::toolProvider);
    }
    return this;
  }

  @Override
  public AiServices<T> toolProviders(ToolProvider... providers) {
    return providers == null ? this : toolProviders(Arrays.asList(providers));
  }

  @Override
  public T build() {
    if (context.chatModel != null) {
      context.chatModel = TracedChatModel.of(context.chatModel);
    }
    if (context.streamingChatModel != null) {
      context.streamingChatModel = TracedStreamingModel.of(context.streamingChatModel);
    }
    if (context.retrievalAugmentor != null
        && !(context.retrievalAugmentor instanceof TracedAugmentor)) {
      context.retrievalAugmentor = new TracedAugmentor(context.retrievalAugmentor);
    }
    for (ToolSpecification tool : context.toolService.toolSpecifications()) {
      context
          .toolService
          .toolExecutors()
          .computeIfPresent(tool.name(), (name, executor) -> TracedTool.of(tool, executor));
    }
    return AiServices.<T>builder(context).build();
  }
}
