package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.sdk.resources.Resource;
import org.jspecify.annotations.Nullable;

/** What every span says about its process. The SDK's slow-loading class is made only on demand. */
public final class ServiceResource {
  /** In the form of {@link FlatAttributes}, already redacted. */
  public final Object[] attributes;

  public final @Nullable String schemaUrl;
  private volatile @Nullable Resource resource;

  public ServiceResource(Object[] attributes, @Nullable String schemaUrl) {
    this.attributes = attributes;
    this.schemaUrl = schemaUrl;
  }

  Resource toResource() {
    Resource known = resource;
    if (known == null) {
      known = Resource.create(OtelAttributes.from(attributes), schemaUrl);
      resource = known;
    }
    return known;
  }
}
