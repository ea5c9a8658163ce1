package dev.spanwise.api.internal.source;

import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.DroppedSpan;
import dev.spanwise.api.internal.activation.NoopSpan;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.errors.Withheld;
import dev.spanwise.api.internal.support.Headroom;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.Chain;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.common.AttributeType;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.ValueType;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Runs static initialisers ahead of need. Otherwise one runs where its class is first used, which
 * for the code that records a failure may well be the very end of the stack; and a class whose
 * initialiser has overflowed is unusable for as long as the JVM runs.
 */
public final class FirstUse {
  private static boolean contextsAreReady;

  private FirstUse() {}

  public static void initialise(Class<?>... types) {
    for (Class<?> type : types) {
      initialise(type.getName(), type.getClassLoader());
    }
  }

  /** For a class that its package hides, or that may be absent. */
  @SuppressWarnings("EmptyCatch") // what is absent is never used
  public static void initialise(String name, @Nullable ClassLoader loader) {
    try {
      Class.forName(name, true, loader);
    } catch (ClassNotFoundException | LinkageError absent) {
    }
  }

  /** Prepares what spans need, but for contexts. Called as an engine is installed or built. */
  public static void ofSpans() {
    initialise(
        Spans.class,
        AttributeValues.class,
        OtelAttributes.class,
        FlatAttributes.class,
        Chain.class,
        Failures.class,
        Withheld.class,
        DroppedSpan.class,
        NoopSpan.class,
        SpanKind.class,
        StatusCode.class,
        AttributeType.class,
        ValueType.class,
        HexFormat.class,
        Instant.class,
        Clock.class,
        StandardCharsets.class);
    Attributes.empty();
    SpanOptions.named("span");
    // Boxing, linking a lambda that boxes, and stack traces would be lost to the application too.
    initialise("java.lang.Long$LongCache", null);
    initialise("java.lang.invoke.TypeConvertingMethodAdapter$BoxHolder", null);
    initialise("java.lang.StackTraceElement$HashedModules", null);
    initialise("dev.spanwise.ai.EarlyClasses", FirstUse.class.getClassLoader());
    Span.getInvalid();
  }

  /**
   * Prepares contexts, and returns false if there is no room for that now. It waits for the first
   * span, because it fixes the context storage, which the application may want to wrap first.
   */
  public static boolean ofContexts() {
    if (!contextsAreReady) {
      try {
        Headroom.requireHeapAndStack(Headroom.HEAP_BYTES);
        initialise(Contexts.class);
        Baggage.fromContext(Context.root());
        Scope.noop();
        contextsAreReady = true;
      } catch (VirtualMachineError noRoom) {
        return false;
      }
    }
    return true;
  }
}
