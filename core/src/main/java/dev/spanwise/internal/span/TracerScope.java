package dev.spanwise.internal.span;

import io.opentelemetry.sdk.common.InstrumentationLibraryInfo;
import io.opentelemetry.sdk.common.InstrumentationScopeInfo;
import io.opentelemetry.sdk.common.InstrumentationScopeInfoBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The library that made a span: OpenTelemetry's instrumentation scope. */
public record TracerScope(String name, @Nullable String version, @Nullable String schemaUrl) {

  InstrumentationScopeInfo toScopeInfo() {
    InstrumentationScopeInfoBuilder info = InstrumentationScopeInfo.builder(name);
    if (version != null) {
      info.setVersion(version);
    }
    if (schemaUrl != null) {
      info.setSchemaUrl(schemaUrl);
    }
    return info.build();
  }

  @SuppressWarnings("deprecation") // the SDK's interfaces still demand it
  InstrumentationLibraryInfo toLibraryInfo() {
    return InstrumentationLibraryInfo.create(name, version, schemaUrl);
  }

  // Written out, because the generated forms take 30 ms to link at start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TracerScope scope
        && name.equals(scope.name)
        && Objects.equals(version, scope.version)
        && Objects.equals(schemaUrl, scope.schemaUrl);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
