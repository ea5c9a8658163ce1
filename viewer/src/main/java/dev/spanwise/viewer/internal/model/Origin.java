package dev.spanwise.viewer.internal.model;

import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import java.util.List;
import java.util.Set;

/** The resource and scope that spans came under. Two are equal only if they are the same object. */
public final class Origin {
  public final Service service;
  private final ScopeSpans scope;

  Origin(Service service, ScopeSpans scopeWithoutSpans) {
    this.service = service;
    this.scope = scopeWithoutSpans;
  }

  public byte[] body() {
    return service.resource().toBuilder().addScopeSpans(scope).build().toByteArray();
  }

  /** A resource, with what the store derives from it. */
  public record Service(ResourceSpans resource, String name, Set<String> terms) {
    static Service of(ResourceSpans received) {
      List<KeyValue> attributes = received.getResource().getAttributesList();
      String given = Attributes.text(attributes, "service.name");
      String name = given.isEmpty() ? "unknown_service" : given;
      return new Service(
          received.toBuilder().clearScopeSpans().build(), name, Terms.ofResource(name, attributes));
    }
  }
}
