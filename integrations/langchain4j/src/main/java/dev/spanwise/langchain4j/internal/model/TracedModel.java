package dev.spanwise.langchain4j.internal.model;

import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.chat.Capability;
import dev.langchain4j.model.chat.listener.ChatModelListener;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a blocking and a streaming chat model say about themselves. LangChain4j declares these
 * methods on both interfaces, which have no common type.
 */
abstract class TracedModel<M> {
  final M delegate;
  private final Supplier<ChatRequestParameters> defaults;
  private final Supplier<List<ChatModelListener>> listeners;
  private final Supplier<ModelProvider> provider;
  private final Supplier<Set<Capability>> capabilities;

  TracedModel(
      M delegate,
      Supplier<ChatRequestParameters> defaults,
      Supplier<List<ChatModelListener>> listeners,
      Supplier<ModelProvider> provider,
      Supplier<Set<Capability>> capabilities) {
    this.delegate = delegate;
    this.defaults = defaults;
    this.listeners = listeners;
    this.provider = provider;
    this.capabilities = capabilities;
  }

  public ChatRequestParameters defaultRequestParameters() {
    return defaults.get();
  }

  public List<ChatModelListener> listeners() {
    return listeners.get();
  }

  public ModelProvider provider() {
    return provider.get();
  }

  public Set<Capability> supportedCapabilities() {
    return capabilities.get();
  }

  @Override
  public String toString() {
    return delegate.toString();
  }

  ChatCall start(@Nullable UUID invocationId, Supplier<ChatRequest> request, boolean streaming) {
    return ChatCall.start(invocationId, request, defaults, provider, streaming);
  }
}
