package dev.spanwise.spring.internal;

import dev.spanwise.api.internal.Log;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.boot.context.event.ApplicationStartingEvent;
import org.springframework.boot.context.event.SpringApplicationEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;

/** Puts the active span's ids in SLF4J's MDC, under the keys that Boot's log pattern prints. */
public final class LogCorrelation implements ApplicationListener<SpringApplicationEvent>, Ordered {
  private static final boolean HAS_SLF4J =
      ClassUtils.isPresent("org.slf4j.MDC", LogCorrelation.class.getClassLoader());
  private static final AtomicBoolean REQUESTED = new AtomicBoolean();
  private static volatile boolean wrapped;
  private static volatile boolean enabled;

  public LogCorrelation() {}

  @Override
  public int getOrder() {
    return LoggingApplicationListener.DEFAULT_ORDER - 1;
  }

  @Override
  public void onApplicationEvent(SpringApplicationEvent event) {
    if (!HAS_SLF4J) {
      return;
    }
    if (event instanceof ApplicationStartingEvent && REQUESTED.compareAndSet(false, true)) {
      // The storage takes wrappers only until its first use, which is before properties are known.
      ContextStorage.addWrapper(
          storage -> {
            wrapped = true;
            return new MdcStorage(storage);
          });
    } else if (event instanceof ApplicationEnvironmentPreparedEvent prepared
        && SpringSettings.isEnabled(prepared.getEnvironment())) {
      enabled = true;
      Map<String, Object> expect = Map.of(LoggingSystem.EXPECT_CORRELATION_ID_PROPERTY, true);
      prepared
          .getEnvironment()
          .getPropertySources()
          .addLast(new MapPropertySource("spanwise", expect));
    } else if (event instanceof ApplicationStartedEvent && enabled && !isWrapped()) {
      Log.SHARED.warnOnce(
          "log-correlation",
          "Log lines will not carry trace ids, because OpenTelemetry's Context was used before"
              + " SpringApplication.run. Start no tracing ahead of the application.");
    }
  }

  private static boolean isWrapped() {
    ContextStorage.get();
    return wrapped;
  }

  /** Reads the context back after each change, because a close out of order changes nothing. */
  private static final class MdcStorage implements ContextStorage {
    private static final String TRACE_ID = "traceId";

    private final ContextStorage delegate;

    MdcStorage(ContextStorage delegate) {
      this.delegate = delegate;
    }

    @Override
    public Scope attach(Context context) {
      if (!enabled) {
        return delegate.attach(context);
      }
      SpanContext outer = activeIds();
      String found = MDC.get(TRACE_ID);
      String own = outer.getTraceId().equals(found) ? null : found;
      Scope scope = delegate.attach(context);
      publish(outer, null);
      return () -> {
        SpanContext inner = activeIds();
        scope.close();
        publish(inner, own);
      };
    }

    private SpanContext activeIds() {
      Context current = delegate.current();
      return current == null
          ? SpanContext.getInvalid()
          : io.opentelemetry.api.trace.Span.fromContext(current).getSpanContext();
    }

    /**
     * Many applications keep an id of their own under this key, and send it to their clients. It
     * stays until the trace changes, and comes back when the scope that displaced it closes.
     */
    private void publish(SpanContext before, @Nullable String own) {
      SpanContext ids = activeIds();
      if (!ids.getTraceId().equals(before.getTraceId()) || MDC.get(TRACE_ID) == null) {
        set(TRACE_ID, own == null && ids.isValid() ? ids.getTraceId() : own);
      }
      set("spanId", ids.isValid() ? ids.getSpanId() : null);
    }

    private static void set(String key, @Nullable String value) {
      if (value == null) {
        MDC.remove(key);
      } else {
        MDC.put(key, value);
      }
    }

    @Override
    public @Nullable Context current() {
      return delegate.current();
    }

    @Override
    public Context root() {
      return delegate.root();
    }
  }
}
