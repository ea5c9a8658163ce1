package dev.spanwise.spring.internal.logs;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * Keeps SLF4J's MDC in step with the current context. It reads the context back after each change,
 * because a close out of order changes nothing.
 *
 * <p>Many applications keep an id of their own under one of these keys, and send it to their
 * clients. It stays until our value changes, and comes back when the scope that displaced it
 * closes.
 */
final class MdcStorage implements ContextStorage {
  private final ContextStorage delegate;
  private final Supplier<@Nullable MdcKeys> inUse;

  MdcStorage(ContextStorage delegate, Supplier<@Nullable MdcKeys> inUse) {
    this.delegate = delegate;
    this.inUse = inUse;
  }

  @Override
  public Scope attach(Context context) {
    MdcKeys keys = inUse.get();
    if (keys == null) {
      return delegate.attach(context);
    }
    @Nullable String[] outer = keys.valuesIn(delegate.current());
    @Nullable String[] own = new String[outer.length];
    for (int i = 0; i < own.length; i++) {
      String found = MDC.get(keys.name(i));
      own[i] = Objects.equals(found, outer[i]) ? null : found;
    }
    Scope scope = delegate.attach(context);
    publish(keys, outer, new String[own.length]);
    return () -> {
      @Nullable String[] inner = keys.valuesIn(delegate.current());
      scope.close();
      publish(keys, inner, own);
    };
  }

  private void publish(MdcKeys keys, @Nullable String[] before, @Nullable String[] own) {
    @Nullable String[] now = keys.valuesIn(delegate.current());
    for (int i = 0; i < now.length; i++) {
      String key = keys.name(i);
      if (!Objects.equals(now[i], before[i]) || MDC.get(key) == null) {
        String value = own[i] == null ? now[i] : own[i];
        if (value == null) {
          MDC.remove(key);
        } else {
          MDC.put(key, value);
        }
      }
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
