package dev.spanwise.api.internal.activation;

import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;

/** The span when there is no engine, or none is active. It leaves every context as it is. */
public final class NoopSpan extends NonRecordingSpan {
  public static final NoopSpan INSTANCE = new NoopSpan();

  private NoopSpan() {}

  @Override
  public SpanContext getSpanContext() {
    return SpanContext.getInvalid();
  }

  @Override
  public String getName() {
    return "";
  }

  @Override
  public boolean hasEnded() {
    return true;
  }

  @Override
  public Context storeInContext(Context context) {
    return context == null ? Context.root() : context;
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker")
  public Scope makeCurrent() {
    return Scope.noop();
  }

  @Override
  protected void rename(String name) {}

  @Override
  protected void finish(long epochNanos) {}
}
