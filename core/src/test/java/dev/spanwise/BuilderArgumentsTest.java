package dev.spanwise;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.sdk.resources.Resource;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BuilderArgumentsTest extends WithExporter {
  @Test
  void aBadArgumentIsNamedAndChangesNothing() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("OTEL_SERVICE_NAME", null);
    settings.put("SPANWISE_DROP_SPANS", "name:b");
    builder.serviceName("orders").serviceName(null).hideSpans("poll").settings(settings);
    start();
    Spans.startSpan("poll").end();
    Spans.startSpan("b").end();

    assertThat(names()).containsExactly("poll");
    assertThat(span("poll").getResource().getAttribute(stringKey("service.name")))
        .isEqualTo("orders");
    assertThat(warnings.lines)
        .satisfiesExactly(
            line -> assertThat(line).contains("SpanwiseBuilder.serviceName", "null", "a name"),
            line -> assertThat(line).contains("hideSpans", "\"poll\"", "name:PATTERN"),
            line -> assertThat(line).contains("setting", "OTEL_SERVICE_NAME"));
  }

  @Test
  void aMissingPatternMasksAllText() {
    builder.redactPattern(null);
    start();
    Spans.runInSpan("pay", span -> span.setAttribute("note", "card\n4111 1111"));

    assertThat(spans().get(0).getAttributes().asMap().values()).containsExactly("[REDACTED]");
    assertThat(warnings.lines).singleElement().asString().contains("redactPattern", "masked");
  }

  @Test
  void strictSetupThrows() {
    start("SPANWISE_STRICT_SETUP", "true");

    assertThatThrownBy(() -> builder.hideSpans("poll"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("name:PATTERN");
    assertThatThrownBy(() -> builder.sampler(null)).isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> Spans.install(null)).isInstanceOf(NullPointerException.class);
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void theLastResourceWins() {
    for (int i = 0; i < 7; i++) {
      builder.resource(Resource.create(Attributes.of(stringKey("k" + i % 3), "v" + i)));
    }
    start();
    Spans.startSpan("s").end();

    assertThat(span("s").getResource().getAttributes().toString())
        .contains("k0=\"v6\"", "k1=\"v4\"", "k2=\"v5\"");
  }
}
