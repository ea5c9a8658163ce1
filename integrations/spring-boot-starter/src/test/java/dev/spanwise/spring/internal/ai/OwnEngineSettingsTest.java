package dev.spanwise.spring.internal.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.spring.fixtures.App;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

class OwnEngineSettingsTest {
  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class WithStockSdk {
    @Bean
    OpenTelemetry sdk() {
      SpanProcessor discarding = SimpleSpanProcessor.create(SpanExporter.composite());
      return OpenTelemetrySdk.builder()
          .setTracerProvider(SdkTracerProvider.builder().addSpanProcessor(discarding).build())
          .build();
    }
  }

  @Test
  void propertiesReachTypedSpansOnTheApplicationsOwnEngine() {
    try (App unused =
            new App(
                WithStockSdk.class,
                App.Beside.NOTHING,
                "spring.main.web-application-type=none",
                "spanwise.redact.names=iban",
                "spanwise.ai.max-items=1");
        TypedSpan<Void> span =
            TypedSpans.startSpan(
                SpanType.GENERIC.named("op").input(List.of(Map.of("iban", "NO93"), 2)))) {
      assertThat(span.getInput()).hasToString("[{iban=[REDACTED]}, […1 more items]]");
    }
  }
}
