package dev.spanwise.internal.data;

import io.opentelemetry.sdk.common.InstrumentationLibraryInfo;
import io.opentelemetry.sdk.common.InstrumentationScopeInfo;
import io.opentelemetry.sdk.common.InstrumentationScopeInfoBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The library that made a span: OpenTelemetry's instrumentation scope. */
public final class TracerScope {
  private final String name;
  private final @Nullable String version;
  private final @Nullable String schemaUrl;

  /** The heap that it takes, unless its provider keeps it anyway. Set before it is handed out. */
  public long unsharedBytes;

  /** Kept, because the stock exporters group spans by this object's identity. */
  private volatile @Nullable InstrumentationScopeInfo info;

  public TracerScope(String name, @Nullable String version, @Nullable String schemaUrl) {
    this.name = name;
    this.version = version;
    this.schemaUrl = schemaUrl;
  }

  public InstrumentationScopeInfo toScopeInfo() {
    InstrumentationScopeInfo known = info;
    if (known == null) {
      InstrumentationScopeInfoBuilder builder = InstrumentationScopeInfo.builder(name);
      if (version != null) {
        builder.setVersion(version);
      }
      if (schemaUrl != null) {
        builder.setSchemaUrl(schemaUrl);
      }
      known = builder.build();
      info = known;
    }
    return known;
  }

  @SuppressWarnings("deprecation") // the SDK's interfaces still demand it
  public InstrumentationLibraryInfo toLibraryInfo() {
    return InstrumentationLibraryInfo.create(name, version, schemaUrl);
  }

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

  public String name() {
    return name;
  }

  public @Nullable String version() {
    return version;
  }

  public @Nullable String schemaUrl() {
    return schemaUrl;
  }
}
