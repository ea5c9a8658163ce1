package dev.spanwise.internal.span;

import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.internal.data.Sizes;
import dev.spanwise.internal.data.TracerScope;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerBuilder;
import io.opentelemetry.api.trace.TracerProvider;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hands out an engine's tracers, one for each scope. */
public final class EngineTracerProvider implements TracerProvider {
  /** Bounds the cache where an application puts ids in the names of its tracers. */
  private static final int MAX_CACHED = 4096;

  private static final int MAX_CACHED_BYTES = 2048;

  private final @Nullable Engine engine;
  private final Map<TracerScope, EngineTracer> tracers = new ConcurrentHashMap<>();

  /** Without an engine, the tracers always follow the newest one. */
  public EngineTracerProvider(@Nullable Engine engine) {
    this.engine = engine;
  }

  @Override
  public Tracer get(String name) {
    return tracer(name, null, null);
  }

  @Override
  public Tracer get(String name, String version) {
    return tracer(name, version, null);
  }

  @Override
  public TracerBuilder tracerBuilder(String name) {
    return new TracerBuilder() {
      private @Nullable String version;
      private @Nullable String schemaUrl;

      @Override
      public TracerBuilder setSchemaUrl(String url) {
        schemaUrl = url;
        return this;
      }

      @Override
      public TracerBuilder setInstrumentationVersion(String instrumentationVersion) {
        version = instrumentationVersion;
        return this;
      }

      @Override
      public Tracer build() {
        return tracer(name, version, schemaUrl);
      }
    };
  }

  private Tracer tracer(@Nullable String name, @Nullable String version, @Nullable String url) {
    TracerScope scope = new TracerScope(name == null ? "" : name, version, url);
    EngineTracer known = tracers.get(scope);
    if (known != null) {
      return known;
    }
    EngineTracer made = new EngineTracer(engine, scope);
    long bytes = Sizes.ofScope(scope);
    // The facade knows an engine by its tracer, so that one is always the same object.
    boolean isFull = tracers.size() >= MAX_CACHED && !SpanSource.SCOPE_NAME.equals(name);
    if (isFull || bytes > MAX_CACHED_BYTES) {
      scope.unsharedBytes = bytes;
      return made;
    }
    known = tracers.putIfAbsent(scope, made);
    return known == null ? made : known;
  }
}
