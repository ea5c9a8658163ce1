package dev.spanwise.conformance;

import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.logs.LoggerProvider;
import io.opentelemetry.api.metrics.MeterProvider;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Good values and junk for a parameter of any type that is not Spanwise's own. */
final class Arguments {
  /** What the application's broken objects throw. */
  @SuppressWarnings("StaticAssignmentOfThrowable") // Tests know it by its identity.
  static final RuntimeException BROKEN = new IllegalStateException("broken");

  private static final SpanContext IDS =
      SpanContext.create(
          "1".repeat(32), "2".repeat(16), TraceFlags.getSampled(), TraceState.getDefault());

  private Arguments() {}

  static Object good(Class<?> type) {
    if (type.isPrimitive()) {
      return Array.get(Array.newInstance(type, 1), 0);
    } else if (type.isArray()) {
      return Array.newInstance(type.getComponentType(), 0);
    } else if (type.isEnum()) {
      return type.getEnumConstants()[type.getEnumConstants().length - 1];
    } else if (type == CommandLine.class) {
      return new CommandLine(
          CommandLine.Model.CommandSpec.wrapWithoutInspection((Runnable) () -> {}));
    }
    List<Object> samples =
        List.of(
            "name:text",
            1,
            1L,
            1.0,
            List.of(),
            Map.of(),
            Runnable.class,
            Runnable.class.getMethods()[0],
            Instant.EPOCH,
            Duration.ZERO,
            Pattern.compile("secret"),
            new IOException("lost"),
            IDS,
            Span.wrap(IDS),
            Context.root(),
            Attributes.empty(),
            AttributeKey.stringKey("key"),
            Value.of(1),
            Resource.empty(),
            Sampler.alwaysOn(),
            OpenTelemetry.noop(),
            MeterProvider.noop(),
            LoggerProvider.noop(),
            new Collected());
    return samples.stream()
        .filter(type::isInstance)
        .findFirst()
        .orElseGet(() -> proxy(type, (self, method, args) -> zero(method.getReturnType())));
  }

  static List<Object> junk(Class<?> declared) {
    Class<?> type = declared.isPrimitive() ? zero(declared).getClass() : declared;
    List<Object> cycle = new ArrayList<>();
    cycle.add(cycle);
    List<Object> all =
        new ArrayList<>(
            List.of(
                "",
                " \t",
                "\0\n\ud800%s{[(*:=,\"\\",
                "x/".repeat(5000),
                -1,
                Integer.MIN_VALUE,
                Integer.MAX_VALUE,
                Long.MIN_VALUE,
                Long.MAX_VALUE,
                Double.NaN,
                Double.NEGATIVE_INFINITY,
                true,
                Instant.MIN,
                Instant.MAX,
                Duration.ofSeconds(Long.MIN_VALUE),
                Duration.ofSeconds(Long.MAX_VALUE),
                new String[] {null, ""},
                cycle,
                Arrays.asList(null, 1, "mixed"),
                Collections.singletonMap(null, null),
                Map.of(1, 2),
                int[].class,
                void.class,
                SpanContext.getInvalid(),
                Span.getInvalid(),
                AttributeKey.stringKey(null),
                new BrokenException(),
                new BrokenNumber()));
    all.removeIf(value -> !type.isInstance(value));
    if (type.isInterface() && !isOpenTelemetrysOwnValue(type)) {
      all.add(proxy(type, Arguments::fail));
    } else if (type == Object.class) {
      all.add(proxy(Map.class, Arguments::fail));
    }
    if (!declared.isPrimitive()) {
      all.add(null);
    }
    return all;
  }

  /** Interfaces that only OpenTelemetry implements, as plain values. */
  private static boolean isOpenTelemetrysOwnValue(Class<?> type) {
    return List.of(
            Context.class, SpanContext.class, Attributes.class, AttributeKey.class, Span.class)
        .contains(type);
  }

  private static Object fail(Object self, Method method, Object[] args) {
    throw BROKEN;
  }

  private static Object zero(Class<?> type) {
    return type.isPrimitive() && type != void.class ? good(type) : null;
  }

  private static Object proxy(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(Arguments.class.getClassLoader(), new Class<?>[] {type}, handler);
  }

  private static final class BrokenException extends Exception {
    @Override
    public String getMessage() {
      throw BROKEN;
    }

    @Override
    public synchronized Throwable getCause() {
      throw BROKEN;
    }
  }

  private static final class BrokenNumber extends AtomicLong {
    @Override
    public long longValue() {
      throw BROKEN;
    }

    @Override
    public String toString() {
      throw BROKEN;
    }
  }
}
