package dev.spanwise.langchain4j.internal.model;

import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.message.ContentType;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.exception.AsyncNotSupportedException;
import dev.langchain4j.internal.CurrentInvocation;
import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.embedding.EmbeddingModel;
import dev.langchain4j.model.embedding.listener.EmbeddingModelListener;
import dev.langchain4j.model.embedding.request.EmbeddingInput;
import dev.langchain4j.model.embedding.request.EmbeddingParameter;
import dev.langchain4j.model.embedding.request.EmbeddingRequest;
import dev.langchain4j.model.embedding.request.EmbeddingRequestParameters;
import dev.langchain4j.model.embedding.response.EmbeddingResponse;
import dev.langchain4j.model.output.Response;
import dev.langchain4j.model.output.TokenUsage;
import dev.spanwise.ai.Embeddings;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.SpanUpdate;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.langchain4j.internal.support.Invocation;
import dev.spanwise.langchain4j.internal.support.Work;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call to an embedding model a span. LangChain4j's own listening wrapper would not do:
 * it takes a model's asynchronous calls away.
 */
public record TracedEmbeddingModel(EmbeddingModel delegate) implements EmbeddingModel {
  /** True while a traced model passes its request on, perhaps to another behind a decorator. */
  private static final ContextKey<AtomicBoolean> SENDING =
      ContextKey.named("spanwise-langchain4j-embedding");

  public static EmbeddingModel of(EmbeddingModel model) {
    return model instanceof TracedEmbeddingModel ? model : new TracedEmbeddingModel(model);
  }

  @Override
  public Response<Embedding> embed(String text) {
    return blocking(
        () -> List.of(text),
        () -> delegate.embed(text),
        Response::tokenUsage,
        response -> List.of(response.content()));
  }

  @Override
  public Response<Embedding> embed(TextSegment segment) {
    return blocking(
        () -> List.of(segment.text()),
        () -> delegate.embed(segment),
        Response::tokenUsage,
        response -> List.of(response.content()));
  }

  @Override
  public Response<List<Embedding>> embedAll(List<TextSegment> segments) {
    return blocking(
        () -> segments.stream().map(TextSegment::text).toList(),
        () -> delegate.embedAll(segments),
        Response::tokenUsage,
        Response::content);
  }

  @Override
  public EmbeddingResponse embed(EmbeddingRequest request) {
    return blocking(
        texts(request),
        () -> delegate.embed(request),
        TracedEmbeddingModel::usage,
        EmbeddingResponse::embeddings);
  }

  @Override
  public EmbeddingResponse doEmbed(EmbeddingRequest request) {
    return blocking(
        texts(request),
        () -> delegate.doEmbed(request),
        TracedEmbeddingModel::usage,
        EmbeddingResponse::embeddings);
  }

  @Override
  public CompletableFuture<EmbeddingResponse> embedAsync(EmbeddingRequest request) {
    return async(
        request,
        delegate::embedAsync,
        !Overrides.has(delegate, "embedAsync", EmbeddingRequest.class));
  }

  @Override
  public CompletableFuture<EmbeddingResponse> doEmbedAsync(EmbeddingRequest request) {
    return async(request, delegate::doEmbedAsync, false);
  }

  @Override
  public int dimension() {
    return delegate.dimension();
  }

  @Override
  public String modelName() {
    return delegate.modelName();
  }

  @Override
  public ModelProvider provider() {
    return delegate.provider();
  }

  @Override
  public List<EmbeddingModelListener> listeners() {
    return delegate.listeners();
  }

  @Override
  public EmbeddingRequestParameters defaultRequestParameters() {
    return delegate.defaultRequestParameters();
  }

  @Override
  public Set<EmbeddingParameter<?>> supportedParameters() {
    return delegate.supportedParameters();
  }

  @Override
  public Set<ContentType> supportedContentTypes() {
    return delegate.supportedContentTypes();
  }

  @Override
  public EmbeddingModel addListener(EmbeddingModelListener listener) {
    return traced(delegate.addListener(listener));
  }

  @Override
  public EmbeddingModel addListeners(List<EmbeddingModelListener> listeners) {
    return traced(delegate.addListeners(listeners));
  }

  @Override
  public String toString() {
    return delegate.toString();
  }

  private EmbeddingModel traced(EmbeddingModel listening) {
    if (listening == null) {
      return listening;
    }
    return listening == delegate ? this : of(listening);
  }

  private <R> R blocking(
      Supplier<List<String>> texts,
      Supplier<R> work,
      Function<R, TokenUsage> usage,
      Function<R, List<Embedding>> vectors) {
    if (isInsideCall()) {
      return work.get();
    }
    Context parent = Invocation.parentFor(CurrentInvocation.invocationId());
    TypedSpan<Embeddings> span = TypedSpans.startSpan(options(texts).parentContext(parent));
    R response = send(parent.with(span), work, error -> SeenErrors.fail(span, error));
    span.end(update -> describe(update, usage.apply(response), vectors.apply(response)));
    return response;
  }

  /** A model that only blocks says so at once, and is then called again: that is no failed call. */
  private CompletableFuture<EmbeddingResponse> async(
      EmbeddingRequest request,
      Function<EmbeddingRequest, CompletableFuture<EmbeddingResponse>> work,
      boolean unseen) {
    if (isInsideCall()) {
      return work.apply(request);
    }
    Context parent = Invocation.parentFor(CurrentInvocation.invocationId());
    Instant start = Instant.now();
    CompletableFuture<EmbeddingResponse> pending =
        send(parent, () -> work.apply(request), unused -> {});
    if (pending == null
        || pending.handle((response, error) -> isUnsupported(error)).getNow(false)) {
      return pending;
    }
    TypedSpan<Embeddings> span =
        TypedSpans.startSpan(options(texts(request)).parentContext(parent).startTime(start));
    return Work.whenDone(
        pending,
        unseen || CurrentInvocation.invocationId() != null,
        new Work.Ending<>(
            response ->
                span.end(update -> describe(update, usage(response), response.embeddings())),
            error -> SeenErrors.fail(span, error),
            () -> span.end(SpanUpdate::cancelled)));
  }

  private static boolean isInsideCall() {
    AtomicBoolean sending = Context.current().get(SENDING);
    return sending != null && sending.get();
  }

  private static <R> R send(Context context, Supplier<R> work, Consumer<Throwable> failed) {
    AtomicBoolean sending = new AtomicBoolean(true);
    try {
      return Work.within(context.with(SENDING, sending), work, failed);
    } finally {
      sending.set(false);
    }
  }

  private static boolean isUnsupported(@Nullable Throwable error) {
    return Work.unwrapped(error) instanceof AsyncNotSupportedException;
  }

  private TypedSpanOptions<Embeddings> options(Supplier<List<String>> texts) {
    TypedSpanOptions<Embeddings> options =
        SpanType.EMBEDDING.named("").inactive().input(Lazy.ifCapturing(texts));
    try {
      return options
          .attribute(Embeddings.MODEL, modelName())
          .attribute(Embeddings.PROVIDER, ChatCall.providerName(provider()));
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Describing a LangChain4j embedding model", fault);
      return options;
    }
  }

  private static void describe(
      SpanUpdate<Embeddings> update, @Nullable TokenUsage usage, List<Embedding> vectors) {
    update
        .attribute(Embeddings.USAGE, Usages.counts(usage))
        .attribute(Embeddings.INPUT_COUNT, vectors.size())
        .attribute(Embeddings.DIMENSIONS, vectors.isEmpty() ? null : vectors.get(0).dimension());
  }

  private static Supplier<List<String>> texts(EmbeddingRequest request) {
    return () -> request.inputs().stream().map(EmbeddingInput::text).toList();
  }

  private static TokenUsage usage(EmbeddingResponse response) {
    return response.metadata().tokenUsage();
  }
}
