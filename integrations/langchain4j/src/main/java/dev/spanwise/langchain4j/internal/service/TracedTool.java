package dev.spanwise.langchain4j.internal.service;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.exception.ToolArgumentsException;
import dev.langchain4j.exception.ToolExecutionException;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolProvider;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.spanwise.ai.ErrorInfo;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.SpanUpdate;
import dev.spanwise.ai.ToolCall;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.internal.adapter.SeenErrors;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.ai.internal.values.RawJson;
import dev.spanwise.langchain4j.internal.support.Invocation;
import dev.spanwise.langchain4j.internal.support.Messages;
import dev.spanwise.langchain4j.internal.support.Work;
import io.opentelemetry.context.Context;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call to a tool a span. It wraps the executor, and so sees the exception that
 * LangChain4j turns into a message for the model, and leaves the service's own tool callbacks to
 * the application.
 */
public final class TracedTool implements ToolExecutor {
  private final ToolSpecification tool;
  private final ToolExecutor delegate;

  private TracedTool(ToolSpecification tool, ToolExecutor delegate) {
    this.tool = tool;
    this.delegate = delegate;
  }

  static ToolExecutor of(ToolSpecification tool, ToolExecutor executor) {
    return executor instanceof TracedTool ? executor : new TracedTool(tool, executor);
  }

  /** An AI service calls only the other two. */
  @Override
  public String execute(ToolExecutionRequest request, Object memoryId) {
    return delegate.execute(request, memoryId);
  }

  @Override
  public ToolExecutionResult executeWithContext(
      ToolExecutionRequest request, InvocationContext invocation) {
    Context parent = Invocation.parentFor(invocation.invocationId());
    TypedSpan<ToolCall> span = start(request, parent);
    ToolExecutionResult result =
        Work.within(
            parent.with(span),
            () -> delegate.executeWithContext(request, invocation),
            error -> fail(span, error));
    complete(span, result);
    return result;
  }

  @Override
  public CompletableFuture<ToolExecutionResult> executeAsync(
      ToolExecutionRequest request, InvocationContext invocation) {
    Context parent = Invocation.parentFor(invocation.invocationId());
    TypedSpan<ToolCall> span = start(request, parent);
    Consumer<Throwable> failed = error -> fail(span, error);
    return Work.whenDone(
        Work.within(parent.with(span), () -> delegate.executeAsync(request, invocation), failed),
        true,
        new Work.Ending<>(
            result -> complete(span, result), failed, () -> span.end(SpanUpdate::cancelled)));
  }

  private TypedSpan<ToolCall> start(ToolExecutionRequest request, Context parent) {
    return TypedSpans.startSpan(
        SpanType.TOOL_CALL
            .named(tool.name())
            .parentContext(parent)
            .inactive()
            .attribute(ToolCall.CALL_ID, request.id())
            .attribute(ToolCall.TOOL_TYPE, "function")
            .attribute(ToolCall.DESCRIPTION, tool.description())
            .input(Lazy.ifCapturing(() -> RawJson.of(request.arguments()))));
  }

  private static void complete(TypedSpan<ToolCall> span, @Nullable ToolExecutionResult result) {
    Lazy output = result == null ? null : Lazy.ifCapturing(() -> Messages.of(result));
    if (result != null && result.isError()) {
      span.error(
          ErrorInfo.of("The tool reported an error.").id("tool_error"),
          update -> update.output(output));
    } else {
      span.end(update -> update.output(output));
    }
  }

  private static void fail(TypedSpan<ToolCall> span, Throwable error) {
    boolean wrapped =
        error instanceof ToolExecutionException || error instanceof ToolArgumentsException;
    SeenErrors.seenOn(span, error);
    span.error(wrapped && error.getCause() != null ? error.getCause() : error);
  }

  /** Traces the tools that are chosen for each request. */
  public record Provider(ToolProvider delegate) implements ToolProvider {
    @Override
    public @Nullable ToolProviderResult provideTools(ToolProviderRequest request) {
      ToolProviderResult provided = delegate.provideTools(request);
      return provided == null
          ? null
          : new ToolProviderResult(
              provided.aiServiceTools().stream().map(Provider::traced).toList());
    }

    @Override
    public boolean isDynamic() {
      return delegate.isDynamic();
    }

    private static AiServiceTool traced(AiServiceTool tool) {
      return tool.toBuilder()
          .toolExecutor(of(tool.toolSpecification(), tool.toolExecutor()))
          .build();
    }
  }
}
