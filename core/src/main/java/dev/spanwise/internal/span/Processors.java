package dev.spanwise.internal.span;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.internal.ExtendedSpanProcessor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Calls the application's span processors, and contains whatever they throw. */
public final class Processors {
  private final List<SpanProcessor> all;
  private final List<SpanProcessor> starting = new ArrayList<>();
  private final List<SpanProcessor> ending = new ArrayList<>();
  private final List<SpanProcessor> ended = new ArrayList<>();
  private final Log log;

  public Processors(List<SpanProcessor> processors, Log log) {
    this.all = List.copyOf(processors);
    this.log = log;
    for (SpanProcessor processor : all) {
      try {
        if (processor.isStartRequired()) {
          starting.add(processor);
        }
        if (processor.isEndRequired()) {
          ended.add(processor);
        }
        // Last, since the SDK may move this internal interface.
        if (processor instanceof ExtendedSpanProcessor extended && extended.isOnEndingRequired()) {
          ending.add(processor);
        }
      } catch (Throwable fault) {
        failed(processor, fault);
      }
    }
  }

  boolean wantEnding() {
    return !ending.isEmpty();
  }

  void onStart(Context parent, EngineSpan span) {
    for (SpanProcessor processor : starting) {
      try {
        processor.onStart(parent, span);
      } catch (Throwable fault) {
        failed(processor, fault);
      }
    }
  }

  void onEnding(EngineSpan span) {
    for (SpanProcessor processor : ending) {
      try {
        ((ExtendedSpanProcessor) processor).onEnding(span);
      } catch (Throwable fault) {
        failed(processor, fault);
      }
    }
  }

  void onEnd(EngineSpan span) {
    for (SpanProcessor processor : ended) {
      try {
        processor.onEnd(span);
      } catch (Throwable fault) {
        failed(processor, fault);
      }
    }
  }

  public CompletableResultCode flush() {
    return each(SpanProcessor::forceFlush);
  }

  public CompletableResultCode shutdown() {
    return each(SpanProcessor::shutdown);
  }

  private CompletableResultCode each(Function<SpanProcessor, CompletableResultCode> action) {
    List<CompletableResultCode> results = new ArrayList<>();
    for (SpanProcessor processor : all) {
      try {
        results.add(requireNonNull(action.apply(processor)));
      } catch (Throwable fault) {
        failed(processor, fault);
        results.add(CompletableResultCode.ofFailure());
      }
    }
    return CompletableResultCode.ofAll(results);
  }

  private void failed(SpanProcessor processor, Throwable fault) {
    log.contained("The span processor " + processor.getClass().getName(), fault);
  }
}
